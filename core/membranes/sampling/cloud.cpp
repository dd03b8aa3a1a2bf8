#include "tomomesh/membranes/sampling/cloud.hpp"

#include "tomomesh/geometry/search/point_index.hpp"
#include "tomomesh/membranes/bending/seen_wall.hpp"

namespace tomomesh::membranes {
namespace {

/// This many neighbours define a plane even if the points are placed at random.
constexpr std::size_t plane_neighbours = 12;

/// The direction in which the offsets spread least. It is the dominant eigenvector of the adjugate
/// of their covariance, which is found by power iteration.
Vec3 flattest_direction(const std::vector<Vec3>& offsets) {
    std::array<Vec3, 3> c{};
    for (const Vec3& d : offsets) {
        for (std::size_t axis = 0; axis < 3; ++axis) c[axis] += d[axis] * d;
    }
    const std::array adjugate{cross(c[1], c[2]), cross(c[2], c[0]), cross(c[0], c[1])};
    Vec3 n = std::ranges::max(adjugate, {}, squared_norm);
    for (int pass = 0; pass < 4; ++pass)
        n = normalized(n.x * adjugate[0] + n.y * adjugate[1] + n.z * adjugate[2]);
    return n;
}

/// The usual distance from a point to the farthest of its neighbours.
double neighbourhood_radius(const std::vector<Vec3>& points) {
    std::vector<double> radii;
    for (std::size_t i = 0; i < points.size(); i += points.size() / 100 + 1) {
        std::vector<double> distances;
        distances.reserve(points.size());
        for (const Vec3& other : points) distances.push_back(distance(points[i], other));
        radii.push_back(
            quantile(std::move(distances), plane_neighbours / static_cast<double>(points.size())));
    }
    return quantile(radii, 0.5);
}

}  // namespace

TriangleList cover_with_discs(const std::vector<Vec3>& points, RegionId label,
                              const Progress& progress) {
    TriangleList discs;
    if (points.size() <= plane_neighbours) return discs;
    const PointIndex index(points);
    const double radius = neighbourhood_radius(points);
    for (const Vec3& p : points) {
        progress.check();
        std::vector<Vec3> near;
        index.for_each_near(p, radius, [&](std::uint32_t i) { near.push_back(points[i]); });
        if (3 * near.size() < plane_neighbours) continue;
        Vec3 mean;
        for (const Vec3& q : near) mean += q / static_cast<double>(near.size());
        for (Vec3& q : near) q -= mean;
        const Vec3 normal = flattest_direction(near);
        if (normal == Vec3{}) continue;
        // Discs of this size leave a twentieth uncovered if the points lie at random.
        const Vec3 u = radius / 2 * perpendicular(normal);
        const Vec3 v = cross(normal, u);
        const Vec3 centre = p - dot(p - mean, normal) * normal;
        const auto first = static_cast<std::uint32_t>(discs.points.size());
        for (int corner = 0; corner < 6; ++corner)
            discs.add_point(centre + std::cos(radians(60.0 * corner)) * u +
                            std::sin(radians(60.0 * corner)) * v);
        for (std::uint32_t corner = 2; corner < 6; ++corner)
            discs.add({first, first + corner - 1, first + corner}, {outside, label});
    }
    return discs;
}

}  // namespace tomomesh::membranes
