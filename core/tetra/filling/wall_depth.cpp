#include "tomomesh/tetra/filling/wall_depth.hpp"

#include "tomomesh/geometry/distance.hpp"

namespace tomomesh::tetra {
namespace {

/// A relative margin that is well above the rounding error of a distance or of a ray's hit.
constexpr double depth_rounding = 1e-9;

/// The barycentric coordinates of the point in a triangle at which a ray is aimed. The point is off
/// every line of symmetry, so that the ray meets no edge of a regular mesh.
constexpr std::array<double, 2> ray_aim{0.3127, 0.3541};

}  // namespace

WallDepth::WallDepth(const blocks::FlatMesh& mesh, RegionId region) {
    std::vector<Box> boxes;
    for (const blocks::FlatTriangle& triangle : mesh.triangles) {
        if (triangle.wall.back != region && triangle.wall.front != region) continue;
        TrianglePoints& p = triangles_.emplace_back(mesh.points_of(triangle.corners));
        if (triangle.wall.back != region) std::swap(p[1], p[2]);
        is_sheet_.push_back(static_cast<char>(triangle.wall.back == triangle.wall.front));
        bounds_.add(boxes.emplace_back(tomomesh::bounds(p)));
    }
    tree_ = BoxTree(boxes);
}

bool WallDepth::is_behind_first_hit(const Vec3& p, const Vec3& direction) const {
    double reach = Box::infinity;
    bool behind = false;
    tree_.cast(p, direction, reach, [&](std::uint32_t t) {
        const auto hit = hit_plane(p, direction, triangles_[t]);
        if (!hit || hit->margin < -depth_rounding || hit->along < 0 || hit->along >= reach) return;
        reach = hit->along;
        behind = is_sheet_[t] != 0 || dot(area_normal(triangles_[t]), direction) > 0;
    });
    return behind;
}

WallDepth::Sample WallDepth::at(const Vec3& p, double bound) const {
    double squared = bound * bound * (1 + depth_rounding);
    std::optional<std::uint32_t> nearest;
    tree_.search(p, squared, [&](std::uint32_t t) {
        const double away = squared_distance(p, triangles_[t]);
        if (away <= squared) std::tie(squared, nearest) = std::pair{away, t};
    });
    if (!nearest) return at(p);  // far from the origin, the bound may have been rounded down
    const TrianglePoints t = triangles_[*nearest];
    const double away = std::sqrt(squared);
    const double height = dot(p - t[0], unit_normal(t));
    bool inside = is_sheet_[*nearest] != 0 || height < 0;
    if (std::abs(height) < (1 - depth_rounding) * away) {
        // The nearest point is on an edge or a corner, where the triangle's normal does not tell
        // the side.
        const Vec3 aim = t[0] + ray_aim[0] * (t[1] - t[0]) + ray_aim[1] * (t[2] - t[0]);
        inside = is_behind_first_hit(p, normalized(aim - p));
    }
    return {inside ? away : -away,
            (distance(t[0], t[1]) + distance(t[1], t[2]) + distance(t[2], t[0])) / 3};
}

}  // namespace tomomesh::tetra
