#include "tomomesh/gui/modelling/gizmo.hpp"

#include <QPainter>

#include "tomomesh/gui/modelling/form_tool.hpp"
#include "tomomesh/gui/view/overlay.hpp"

namespace tomomesh::gui {
namespace {

// In pixels.
constexpr double arrow_length = 96;
constexpr double ring_radius = 62;
constexpr double ring_reach = 7;
constexpr QPointF scale_knob(-84, -84);

}  // namespace

Vec3 Gizmo::along(std::size_t axis, double pixels) const {
    Vec3 step;
    step[axis % 3] = pixels * camera_.pixel_size_at(centre_);
    return step;
}

QPolygonF Gizmo::ring(std::size_t axis) const {
    return circle_on_screen(camera_, centre_, along(axis + 1, ring_radius),
                            along(axis + 2, ring_radius));
}

QPointF Gizmo::place_of(const Part& part) const {
    if (part.kind == Kind::arrow)
        return on_screen(camera_, centre_ + along(part.axis, arrow_length));
    if (part.kind == Kind::ring) return ring(part.axis).at(ring(part.axis).size() / 8);
    return on_screen(camera_, centre_) + (part.kind == Kind::scale ? scale_knob : QPointF());
}

std::optional<Gizmo::Part> Gizmo::part_at(QPointF at) const {
    if (!camera_.sees(centre_)) return {};
    for (const Part part : {Part{Kind::middle}, Part{Kind::scale}, Part{Kind::arrow, 0},
                            Part{Kind::arrow, 1}, Part{Kind::arrow, 2}}) {
        if (QLineF(at, place_of(part)).length() < knob_reach) return part;
    }
    std::optional<Part> found;
    double least = ring_reach;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (const QPointF p : ring(axis)) {
            if (QLineF(p, at).length() >= least) continue;
            least = QLineF(p, at).length();
            found = {Kind::ring, axis};
        }
    }
    return found;
}

/// A ring that is seen from its edge has no inside to go round, so it is pushed along instead.
double Gizmo::turned(std::size_t axis, QPointF from, QPointF to) const {
    constexpr double least_facing = 0.25;  // a cosine; 14 degrees from edge-on
    const double facing = -camera_.forward[axis];
    if (std::abs(facing) < least_facing) {
        const Vec3 sideways = cross(camera_.forward, along(axis, 1));
        return degrees(dragged_along(sideways, centre_, camera_, to - from) / ring_radius);
    }
    const auto in_plane = [&](QPointF at) {
        const Ray ray = camera_.ray(at.x(), at.y());
        return ray.start + (centre_ - ray.start)[axis] / ray.direction[axis] * ray.direction -
               centre_;
    };
    const Vec3 a = in_plane(from);
    const Vec3 b = in_plane(to);
    return degrees(std::atan2(cross(a, b)[axis], dot(a, b)));
}

Change Gizmo::dragged(const Part& part, QPointF from, QPointF to, bool snaps) const {
    constexpr double angle_step = 15;
    constexpr double scale_step = 0.1;
    constexpr double finest_scale = 0.01;
    const double pixel = camera_.pixel_size_at(centre_);
    const QPointF by = to - from;
    Change change;
    if (part.kind == Kind::middle) {
        const std::vector<double> shift =
            rounded_to(pixel * (by.x() * camera_.right() - by.y() * camera_.up), pixel);
        change.shift = {shift[0], shift[1], shift[2]};
    } else if (part.kind == Kind::arrow) {
        change.shift[part.axis] =
            rounded_to(pixel * dragged_along(along(part.axis, 1), centre_, camera_, by), pixel);
    } else if (part.kind == Kind::ring) {
        const double step = snaps ? angle_step : 1;
        change.angles[part.axis] = step * std::round(turned(part.axis, from, to) / step) + 0.0;
    } else {
        const QPointF middle = on_screen(camera_, centre_);
        const double step = snaps ? scale_step : finest_scale;
        change.scale = std::max(
            step, rounded_to(QLineF(middle, to).length() / QLineF(middle, from).length(), step));
    }
    return change;
}

void Gizmo::paint(QPainter& painter) const {
    if (!camera_.sees(centre_)) return;
    const QPointF middle = place_of({Kind::middle});
    painter.setBrush(Qt::NoBrush);
    // A dark line under each keeps it plain on a body of its own colour.
    for (const bool is_under : {true, false}) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            painter.setPen(is_under ? QPen(text_on_colour, 4) : QPen(axis_colours.at(axis), 2));
            painter.drawPolygon(ring(axis));
            painter.drawLine(middle, place_of({Kind::arrow, axis}));
        }
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const QPointF tip = place_of({Kind::arrow, axis});
        paint_knob(painter, tip, axis_colours.at(axis));
    }
    paint_knob(painter, middle, accent_colour);
    const QPointF corner = place_of({Kind::scale});
    painter.setBrush(to_colour(selection_colour()));
    painter.drawRect(QRectF(corner - QPointF(6, 6), QSizeF(12, 12)));
}

}  // namespace tomomesh::gui
