#include "tomomesh/gui/view/overlay.hpp"

#include <QPainter>

#include "tomomesh/gui/document/wording.hpp"

namespace tomomesh::gui {
namespace {

constexpr double legend_margin = 12;
constexpr double legend_row_height = 18;
constexpr double scale_histogram_height = 44;
constexpr double room_for_range = 40;  // the card that sets it stands on the scale

/// The legend's lower right corner.
QPointF legend_corner(QSizeF view) {
    constexpr double room_for_both = 520;  // in a narrower view, it stands above the scale bar
    return {view.width() - legend_margin,
            view.height() - legend_margin - (view.width() < room_for_both ? 44 : 0)};
}

QColor card_colour(const QPainter& painter) {
    return painter.background().color();
}

QColor text_colour(const QPainter& painter) {
    return card_colour(painter).lightness() > 127 ? QColor(24, 28, 34) : QColor(222, 227, 234);
}

void paint_card(QPainter& painter, const QRectF& area) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(card_colour(painter));
    painter.drawRoundedRect(area, 6, 6);
}

/// Each card stands on `bottom` at the right edge, and returns where the next can stand.
double paint_colour_key(QPainter& painter, double right, double bottom,
                        const std::vector<std::pair<std::string, Rgb>>& key, int longest) {
    constexpr std::size_t most = 8;  // names; more would cover the mesh
    if (key.empty()) return bottom;
    QStringList lines;
    int width = 0;
    for (std::size_t i = 0; i < std::min(key.size(), most + 1); ++i) {
        const QString line =
            i < most ? text(key[i].first) : QString("and %1 more").arg(key.size() - most);
        lines << painter.fontMetrics().elidedText(line, Qt::ElideMiddle, longest);
        width = std::max(width, painter.fontMetrics().horizontalAdvance(lines.back()));
    }
    const double height = legend_row_height * static_cast<double>(lines.size()) + 12;
    const QRectF area(right - width - 38, bottom - height, width + 38, height);
    paint_card(painter, area);
    for (int i = 0; i < lines.size(); ++i) {
        const double y = area.top() + 6 + legend_row_height * i;
        if (static_cast<std::size_t>(i) < most) {
            painter.setPen(Qt::NoPen);
            painter.setBrush(to_colour(key[static_cast<std::size_t>(i)].second));
            painter.drawRoundedRect(QRectF(area.left() + 10, y + 4, 10, 10), 2, 2);
        }
        painter.setPen(text_colour(painter));
        painter.drawText(QRectF(area.left() + 27, y, width + 4, legend_row_height),
                         Qt::AlignVCenter, lines[i]);
    }
    return area.top() - 6;
}

/// Stands on the scale's bar, in its colours.
void paint_histogram(QPainter& painter, const QRectF& area, const Scale& scale) {
    const double tallest = std::ranges::max(scale.areas);
    const auto bars = static_cast<double>(scale.areas.size());
    for (std::size_t i = 0; i < scale.areas.size(); ++i) {
        if (scale.areas[i] == 0) continue;
        const double share = static_cast<double>(i) / bars;
        const double height = std::max(1.0, area.height() * scale.areas[i] / tallest);
        painter.setPen(QPen(text_colour(painter), 0.3));
        painter.setBrush(to_colour(scale.colour(share + 0.5 / bars)));
        painter.drawRect(QRectF(area.left() + share * area.width(), area.bottom() - height,
                                area.width() / bars, height));
    }
}

void paint_scale(QPainter& painter, const QRectF& area, const Scale& scale) {
    const double histogram = scale.areas.empty() ? 0 : scale_histogram_height;
    paint_card(painter, area);
    const QRectF inner = area.adjusted(10, 6, -10, -6);
    const QRectF bar(inner.left(), inner.top() + 21 + histogram, inner.width(), 11);
    if (histogram > 0) paint_histogram(painter, bar.adjusted(0, -histogram, 0, -14), scale);
    QLinearGradient gradient(bar.topLeft(), bar.topRight());
    for (int i = 0; i <= 8; ++i) gradient.setColorAt(i / 8.0, to_colour(scale.colour(i / 8.0)));
    painter.fillRect(bar, gradient);
    painter.setPen(text_colour(painter));
    painter.drawText(inner, Qt::AlignTop,
                     with_unit(label_for(scale.title), scale.unit.name, scale.length_power));
    const auto value = [&](double at) { return number(scale.unit.of(at, scale.length_power)); };
    // The last colour also stands for all that lies beyond it, and its label says so.
    const auto end = [&](double at, double extreme, bool is_passed, const char* sign) {
        return is_passed && value(extreme) != value(at) ? sign + value(at) : value(at);
    };
    painter.drawText(inner, Qt::AlignBottom | Qt::AlignLeft,
                     end(scale.low, scale.least, scale.least < scale.low, "≤ "));
    painter.drawText(inner, Qt::AlignBottom | Qt::AlignHCenter,
                     value((scale.low + scale.high) / 2));
    painter.drawText(inner, Qt::AlignBottom | Qt::AlignRight,
                     end(scale.high, scale.most, scale.most > scale.high, "≥ "));
}

/// A rectangle in the plane, about as large as the box; its first corner is the highest.
std::array<Vec3, 4> cut_outline(const Cut& cut, const Box& bounds) {
    Camera facing;
    facing.look_along(-cut.normal);
    const Vec3 middle =
        bounds.centre() + (cut.offset - dot(bounds.centre(), cut.normal)) * cut.normal;
    const auto half = [&](const Vec3& d) {
        const Vec3 size = bounds.size();
        return 0.52 * norm({size.x * d.x, size.y * d.y, size.z * d.z}) * d;
    };
    const Vec3 up = half(facing.up);
    const Vec3 right = half(facing.right());
    return {middle + up + right, middle + up - right, middle - up - right, middle - up + right};
}

}  // namespace

void set_overlay_colours(QPainter& painter, bool light) {
    painter.setBackground(light ? QColor(255, 255, 255, 210) : QColor(14, 16, 20, 190));
}

QPointF on_screen(const Camera& camera, const Vec3& point) {
    const Vec3 p = camera.project(point);
    return {p.x, p.y};
}

QRectF on_screen(const Camera& camera, const Box& box) {
    QPolygonF corners;
    for (const Vec3& corner : corners_of(box)) corners << on_screen(camera, corner);
    return corners.boundingRect();
}

QPolygonF circle_on_screen(const Camera& camera, const Vec3& centre, const Vec3& u, const Vec3& v) {
    constexpr int corners = 96;  // a few pixels apart, so that any of them can be taken hold of
    QPolygonF circle;
    for (int i = 0; i < corners; ++i) {
        const double angle = radians(360.0 * i / corners);
        circle << on_screen(camera, centre + std::cos(angle) * u + std::sin(angle) * v);
    }
    return circle;
}

void paint_label(QPainter& painter, QPointF centre, const QString& words) {
    QRectF label(0, 0, painter.fontMetrics().horizontalAdvance(words) + 14, legend_row_height + 4);
    label.moveCenter(centre);
    paint_card(painter, label);
    painter.setPen(text_colour(painter));
    painter.drawText(label, Qt::AlignCenter, words);
}

void paint_axes(QPainter& painter, const Camera& camera) {
    const QPointF origin(50, camera.height - 50);
    painter.setPen(Qt::NoPen);
    painter.setBrush(card_colour(painter));
    painter.drawEllipse(origin, 40, 40);
    std::array<std::size_t, 3> far_first{0, 1, 2};
    std::ranges::sort(far_first, {}, [&](std::size_t axis) { return -camera.forward[axis]; });
    for (const std::size_t axis : far_first) {
        const QPointF tip = origin + 30 * QPointF(camera.right()[axis], -camera.up[axis]);
        painter.setPen(QPen(axis_colours.at(axis), 2));
        painter.setBrush(axis_colours.at(axis));
        painter.drawLine(origin, tip);
        painter.drawEllipse(tip, 7, 7);
        painter.setPen(text_on_colour);
        painter.drawText(QRectF(tip - QPointF(8, 8), QSizeF(16, 16)), Qt::AlignCenter,
                         QChar("XYZ"[axis]));
    }
}

void paint_scale_bar(QPainter& painter, const Camera& camera, const std::string& unit,
                     double stretch, bool beside_axes) {
    const double pixel = stretch * camera.pixel_size(camera.distance);
    constexpr double most_pixels = 130;  // the bar is 1, 2 or 5 times a power of ten within this
    const double longest = most_pixels * pixel;
    double length = std::pow(10, std::floor(std::log10(longest)));
    if (5 * length <= longest) {
        length *= 5;
    } else if (2 * length <= longest) {
        length *= 2;
    }
    const QRectF bar(beside_axes ? 112 : 20, camera.height - 22, length / pixel, 3);
    paint_card(painter, bar.adjusted(-8, -24, 8, 7));
    painter.fillRect(bar, text_colour(painter));
    painter.setPen(text_colour(painter));
    painter.drawText(bar.topLeft() - QPointF(0, 6), length_text(length, unit));
}

QRectF scale_area(QSizeF view, const Scale& scale) {
    QRectF area(0, 0, scale_width, 64 + (scale.areas.empty() ? 0 : scale_histogram_height));
    area.moveBottomRight(legend_corner(view));
    return area;
}

void paint_legend(QPainter& painter, const Camera& camera, const Drawing& drawing,
                  const std::vector<std::pair<std::string, Rgb>>& highlights) {
    const QSizeF view(camera.width, camera.height);
    const QPointF corner = legend_corner(view);
    const int longest = qRound(view.width() - 4 * legend_margin - 38);  // a name is cut only to fit
    double bottom = paint_colour_key(painter, corner.x(), corner.y(), drawing.key, longest);
    if (drawing.scale) {
        const QRectF area = scale_area(view, *drawing.scale);
        paint_scale(painter, area, *drawing.scale);
        bottom = area.top() - room_for_range;
    }
    paint_colour_key(painter, corner.x(), bottom, highlights, longest);
}

void paint_ruler(QPainter& painter, const Camera& camera, const std::vector<Vec3>& ends,
                 const std::string& unit) {
    QPolygonF line;
    for (const Vec3& end : ends) {
        if (!camera.sees(end)) return;
        line << on_screen(camera, end);
    }
    for (const QPen& pen : {QPen(card_colour(painter), 4), QPen(text_colour(painter), 1.5)}) {
        painter.setPen(pen);
        painter.setBrush(pen.color());
        painter.drawPolyline(line);
        for (const QPointF& end : line) painter.drawEllipse(end, 2, 2);
    }
    if (ends.size() < 2) return;
    paint_label(painter, (line[0] + line[1]) / 2 - QPointF(0, legend_row_height),
                length_text(distance(ends[0], ends[1]), unit));
}

void paint_knob(QPainter& painter, QPointF at, const QColor& colour) {
    painter.setPen(QPen(text_colour(painter), 2));
    painter.setBrush(colour);
    painter.drawEllipse(at, 7, 7);
}

Vec3 cut_knob(const Cut& cut, const Box& bounds) {
    const auto corners = cut_outline(cut, bounds);
    return midpoint(corners[0], corners[1]);
}

void paint_cut(QPainter& painter, const Camera& camera, const Cut& cut, const Box& bounds) {
    QPolygonF outline;
    for (const Vec3& corner : cut_outline(cut, bounds)) {
        if (!camera.sees(corner)) return;
        outline << on_screen(camera, corner);
    }
    painter.setPen(QPen(QColor(64, 200, 184, 130), 1, Qt::DashLine));
    painter.setBrush(Qt::NoBrush);
    painter.drawPolygon(outline);
    const Vec3 knob = cut_knob(cut, bounds);
    const Vec3 reach = 30 * camera.pixel_size_at(knob) * cut.normal;
    painter.setPen(QPen(accent_colour, 2.5, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(on_screen(camera, knob - reach), on_screen(camera, knob + reach));
    paint_knob(painter, on_screen(camera, knob), accent_colour);
}

void paint_pin(QPainter& painter, const Camera& camera, const Vec3& place) {
    if (!camera.sees(place)) return;
    painter.setBrush(Qt::NoBrush);
    for (const QPen& pen : {QPen(card_colour(painter), 6), QPen(QColor(255, 92, 92), 2.5)}) {
        painter.setPen(pen);
        painter.drawEllipse(on_screen(camera, place), 18, 18);
    }
}

}  // namespace tomomesh::gui
