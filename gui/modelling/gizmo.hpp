#pragma once

#include <QPolygonF>
#include <optional>

#include "tomomesh/gui/drawing/camera.hpp"

class QPainter;

namespace tomomesh::gui {

/// What a drag of the gizmo has done so far.
struct Change {
    Vec3 shift{};
    Vec3 angles{};  // in degrees
    double scale = 1;
};

/// An arrow and a ring for each axis, a knob in the middle that moves in the plane of the screen,
/// and one at the side that scales. It has the same size on the screen from any distance.
class Gizmo {
public:
    enum class Kind { middle, scale, arrow, ring };
    struct Part {
        Kind kind = Kind::middle;
        std::size_t axis = 0;
    };

    Gizmo(const Camera& camera, const Vec3& centre) : camera_(camera), centre_(centre) {}

    std::optional<Part> part_at(QPointF at) const;

    /// With `snaps`, angles go in steps of 15 degrees and scales in tenths.
    Change dragged(const Part& part, QPointF from, QPointF to, bool snaps) const;

    void paint(QPainter& painter) const;

    /// Where a part can be taken hold of.
    QPointF place_of(const Part& part) const;

private:
    Vec3 along(std::size_t axis, double pixels) const;
    QPolygonF ring(std::size_t axis) const;
    double turned(std::size_t axis, QPointF from, QPointF to) const;

    const Camera& camera_;
    Vec3 centre_;
};

}  // namespace tomomesh::gui
