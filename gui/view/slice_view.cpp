#include "tomomesh/gui/view/slice_view.hpp"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/gui/view/overlay.hpp"
#include "tomomesh/gui/view/viewport.hpp"
#include "tomomesh/operations/stages.hpp"

namespace tomomesh::gui {
namespace {

constexpr double most_slice_zoom = 100;  // times the size that fits the widget
constexpr double eraser_pixels = 10;     // its radius on the screen; zooming in makes it finer

QPen outline_pen(bool inferred) {
    QPen pen(inferred ? to_colour(inferred_colour()) : Qt::white, inferred ? 2.5 : 1.5);
    pen.setCosmetic(true);
    return pen;
}

}  // namespace

SliceView::SliceView(Document& document, Viewport& viewport)
    : document_(document),
      viewport_(viewport),
      drawer_([this](const Error& error) { document_.report("Could not draw", error); }) {
    setObjectName("slice view");
    setAccessibleName("Slice");
    setMinimumSize(160, 160);
    connect(&viewport, &Viewport::look_changed, this, &SliceView::redraw);
    connect(&document, &Document::opened, this, [this] {
        zoom_ = 1;
        pan_ = {};
    });
}

void SliceView::set_waiting(std::vector<Correction> corrections) {
    waiting_ = std::move(corrections);
    update();
}

void SliceView::showEvent(QShowEvent*) {
    redraw();
}

void SliceView::redraw() {
    if (!isVisible()) return;
    drawer_.replace_waiting([this, state = document_.state(), slice = viewport_.look().slice,
                             tomogram = document_.tomogram()](Progress&) {
        return [this, section = std::make_shared<Section>(draw_section(slice, *state, tomogram))] {
            section_ = std::move(*section);
            update();
        };
    });
}

QTransform SliceView::to_screen() const {
    const Vec3 spacing = section_.grid.spacing();
    const QSizeF voxel(spacing[section_.right()], spacing[section_.up()]);
    const QSizeF voxels = section_.size();
    const double scale = zoom_ * std::min(width() / (voxels.width() * voxel.width()),
                                          height() / (voxels.height() * voxel.height()));
    return QTransform::fromTranslate(width() / 2.0 + pan_.x(), height() / 2.0 + pan_.y())
        .scale(scale * voxel.width(), -scale * voxel.height())
        .translate(-voxels.width() / 2, -voxels.height() / 2);
}

QPointF SliceView::on_screen(const Vec3& point) const {
    const Vec3 index = section_.grid.index(point);
    return to_screen().map(QPointF(index[section_.right()] + 0.5, index[section_.up()] + 0.5));
}

void SliceView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.fillRect(rect(), QColor(0x16191f));
    if (section_.picture.isNull()) return;
    painter.setTransform(to_screen());
    // Smoothing keeps a membrane of one voxel from dropping out where pixels are few.
    painter.setRenderHint(QPainter::SmoothPixmapTransform, to_screen().m11() < 1);
    painter.drawImage(QRectF({}, section_.size()), section_.picture);
    painter.setRenderHint(QPainter::Antialiasing);
    for (const bool inferred : {false, true}) {
        painter.setPen(outline_pen(inferred));
        painter.drawLines(inferred ? section_.inferred : section_.seen);
    }
    painter.resetTransform();
    paint_strokes(painter);
    paint_seeds(painter);
    paint_key(painter);
}

void SliceView::paint_seeds(QPainter& painter) const {
    constexpr double radius = 5;
    const operations::Step* step = runner::last_extraction(*document_.state());
    for (const membranes::Seed& seed :
         step != nullptr ? operations::seeds_of(step->arguments) : std::vector<membranes::Seed>{}) {
        const double slices_away =
            section_.grid.index(seed.position)[section_.axis] - static_cast<double>(section_.index);
        painter.setOpacity(std::abs(slices_away) <= 0.5 ? 1 : 0.4);
        painter.setPen(QPen(to_colour(selection_colour()), 2));
        const QPointF at = on_screen(seed.position);
        if (seed.is_outside) {
            for (const double sign : {-1, 1})
                painter.drawLine(at - radius * QPointF(1, sign), at + radius * QPointF(1, sign));
        } else {
            painter.drawEllipse(at, radius, radius);
            painter.drawText(at + radius * QPointF(2, 1), text(seed.name));
        }
    }
    painter.setOpacity(1);
    painter.setPen(QPen(to_colour(selection_colour()), 2));
    for (const Correction& correction : waiting_) {
        if (correction.kind >= CorrectionKind::pen) continue;
        for (const Click& click : correction.clicks)
            painter.drawEllipse(on_screen(click.position), 2 * radius, 2 * radius);
    }
}

double SliceView::pixels_per_length() const {
    return to_screen().m11() / section_.grid.spacing()[section_.right()];
}

/// A stroke of the pen has no radius.
void SliceView::paint_stroke(QPainter& painter, const std::vector<Vec3>& points,
                             double eraser_radius) const {
    QPolygonF line;
    for (const Vec3& p : points) line << on_screen(p);
    const double slices_away =
        section_.grid.index(points.front())[section_.axis] - static_cast<double>(section_.index);
    painter.setOpacity((std::abs(slices_away) <= 0.5 ? 1 : 0.3) * (eraser_radius > 0 ? 0.4 : 1));
    painter.setPen(QPen(to_colour(selection_colour()),
                        eraser_radius > 0 ? 2 * eraser_radius * pixels_per_length() : 2,
                        Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    line.size() == 1 ? painter.drawPoints(line) : painter.drawPolyline(line);
    painter.setOpacity(1);
}

void SliceView::paint_strokes(QPainter& painter) const {
    if (const operations::Step* step = runner::last_extraction(*document_.state())) {
        for (const auto& drawn : operations::pen_strokes_of(step->arguments))
            paint_stroke(painter, drawn.points, 0);
        for (const auto& [points, radius] : operations::eraser_strokes_of(step->arguments))
            paint_stroke(painter, points, radius);
    }
    std::vector<Correction> unmade = waiting_;
    if (stroke_) unmade.push_back(*stroke_);
    for (const Correction& correction : unmade) {
        std::vector<Vec3> points;
        points.reserve(correction.clicks.size());
        for (const Click& click : correction.clicks) points.push_back(click.position);
        if (correction.kind >= CorrectionKind::pen)
            paint_stroke(painter, points, correction.radius);
    }
}

void SliceView::extend_stroke(const QPointF& to) {
    stroke_->clicks.push_back({section_.position(to_screen().inverted().map(last_ = to))});
    update();
}

void SliceView::paint_key(QPainter& painter) const {
    if (section_.seen.empty() && section_.inferred.empty()) return;
    QPointF at(12, height() - 12);
    for (const bool inferred : {false, true}) {
        const QString name = inferred ? "inferred" : "seen";
        painter.setPen(outline_pen(inferred));
        painter.drawLine(at - QPointF(0, 4), at + QPointF(16, -4));
        painter.setPen(palette().color(QPalette::WindowText));
        painter.drawText(at + QPointF(22, 0), name);
        at.rx() += 36 + fontMetrics().horizontalAdvance(name);
    }
}

void SliceView::mousePressEvent(QMouseEvent* event) {
    pressed_ = last_ = event->position();
    if (!stroked || event->button() != Qt::LeftButton || section_.picture.isNull()) return;
    stroke_ = {stroke_kind,
               {},
               section_.axis,
               stroke_kind == CorrectionKind::eraser ? eraser_pixels / pixels_per_length() : 0};
    extend_stroke(pressed_);
}

void SliceView::mouseMoveEvent(QMouseEvent* event) {
    if (stroke_) {
        // Points half the eraser's radius apart follow any hand, and keep a recipe short.
        if (QLineF(last_, event->position()).length() > eraser_pixels / 2)
            extend_stroke(event->position());
        return;
    }
    pan_ += event->position() - std::exchange(last_, event->position());
    update();
}

void SliceView::mouseReleaseEvent(QMouseEvent* event) {
    if (stroke_ && event->button() == Qt::LeftButton) {
        if (event->position() != last_) extend_stroke(event->position());
        const Correction stroke = *std::exchange(stroke_, {});
        if (stroked && (stroke.clicks.size() > 1 || stroke.radius > 0)) stroked(stroke);
        return update();
    }
    if (event->button() != Qt::LeftButton || section_.picture.isNull() ||
        (event->position() - pressed_).manhattanLength() >= QApplication::startDragDistance())
        return;
    const QPointF at = to_screen().inverted().map(event->position());
    if (!QRectF({}, section_.size()).contains(at)) return;
    // The space in a box is no compartment, and has no number of its own.
    const auto& regions = document_.scene().legend.regions;
    const auto region = regions.find(section_.region_at(at));
    const bool is_compartment = region != regions.end() && region->second.keeps_number;
    clicked({section_.position(at), is_compartment ? region->second.name : ""});
}

void SliceView::wheelEvent(QWheelEvent* event) {
    const double before = zoom_;
    zoom_ = std::clamp(zoom_ * wheel_zoom(event->angleDelta().y()), 1.0, most_slice_zoom);
    const QPointF at = event->position() - QRectF(rect()).center();
    pan_ = zoom_ == 1 ? QPointF() : at + (pan_ - at) * zoom_ / before;
    update();
}

}  // namespace tomomesh::gui
