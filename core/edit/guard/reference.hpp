#pragma once

#include <optional>
#include <vector>

#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::edit {

/// A read-only snapshot of a surface, onto which later positions are projected. Points and
/// triangles have the indices that the surface's handles had.
class Reference {
public:
    struct Foot {
        Vec3 point;
        std::uint32_t triangle = 0;
        bool arrived = true;  // false if the walk stopped at a curve or gave up
    };

    /// `tree` holds the surface's triangles by their index.
    Reference(const Surface& surface, BoxTree tree);

    /// Walks from the triangle `start` towards the triangle that the point lies over (Devillers et
    /// al. 2002). The walk stops at a curve, and gives up after a limited number of steps.
    Foot walk(const Vec3& p, std::uint32_t start) const;

    /// Finds the nearest point within `reach` on this wall. Triangles that face against `normal`
    /// are ignored, so the point is never on the far side of a thin membrane. If a walk from
    /// `start` arrives on a triangle that faces much the same way as `normal`, its point is
    /// returned, although it may be nearest only locally.
    std::optional<Foot> nearest(const Vec3& p, std::uint32_t start, const Wall& wall,
                                const Vec3& normal, double reach) const;

    /// The nearest point within `reach` on any curve.
    std::optional<Vec3> nearest_on_curve(const Vec3& p, double reach) const;

    /// Whether the surface comes within `reach` of the point. The answer is quickest if the
    /// triangle `start` is near the point.
    bool is_within(const Vec3& p, std::uint32_t start, double reach) const;

    const TriangleIndices& corners(std::uint32_t triangle) const { return triangles_[triangle]; }
    const Vec3& point(std::uint32_t index) const { return points_[index]; }

private:
    TrianglePoints points_of(std::uint32_t triangle) const {
        const TriangleIndices& t = triangles_[triangle];
        return {points_[t[0]], points_[t[1]], points_[t[2]]};
    }

    std::vector<Vec3> points_;  // infinitely far away at an unused index
    std::vector<TriangleIndices> triangles_;
    /// The triangle opposite each corner. Across a curve, a triangle is its own neighbour.
    std::vector<TriangleIndices> neighbours_;
    std::vector<Wall> walls_;
    BoxTree tree_;
    std::vector<std::array<std::uint32_t, 2>> segments_;
    BoxTree segment_tree_;
};

}  // namespace tomomesh::edit
