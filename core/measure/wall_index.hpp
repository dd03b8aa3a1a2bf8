#pragma once

#include <optional>

#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::measure {

/// A flag for each triangle of a surface, by its index.
using WallSet = std::vector<char>;

/// The triangles whose wall passes the test.
WallSet walls_where(const Surface& surface, const std::function<bool(const Wall&)>& test);

WallSet all_walls(const Surface& surface);

/// Whether a marker's walls are a cap or a side of the box, which the input did not show.
bool is_artificial(const Legend& legend, MarkerId marker);

/// The triangles that the input showed: all but caps and sides of the box.
WallSet seen_walls(const Surface& surface, const Legend& legend);

/// A flag for each vertex, by its index: whether it is a corner of a triangle whose flag is `flag`.
std::vector<char> corners_in(const Surface& surface, const WallSet& walls, bool flag = true);

/// Answers nearest-point and ray queries on a subset of a surface's triangles. The surface must
/// outlive the index. Queries may run in parallel.
class WallIndex {
public:
    struct Hit {
        Triangle triangle;
        double distance = 0;
    };

    WallIndex(const Surface& surface, const WallSet& walls);

    std::optional<Hit> nearest(const Vec3& point, double reach = Box::infinity) const;

    /// Infinite if there is no triangle.
    double distance_to(const Vec3& point) const;

    /// The first triangle on the ray for which `counts` holds.
    /// Precondition: the direction has unit length.
    std::optional<Hit> cast(const Vec3& start, const Vec3& direction,
                            const std::function<bool(Triangle)>& counts) const;

    /// The region that contains a point.
    /// Precondition: the index holds all walls of a repaired surface.
    RegionId region_at(const Vec3& point) const;

private:
    const Surface* surface_;
    std::vector<Triangle> triangles_;
    std::vector<TrianglePoints> points_;
    BoxTree tree_;
};

}  // namespace tomomesh::measure
