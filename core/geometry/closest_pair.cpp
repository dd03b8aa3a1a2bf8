#include "tomomesh/geometry/closest_pair.hpp"

#include <algorithm>

#include "tomomesh/geometry/distance.hpp"

namespace tomomesh {
namespace {

/// Whether the projections of the triangles onto an axis are at least `reach` apart.
bool are_apart_along(const Vec3& axis, const TrianglePoints& a, const TrianglePoints& b,
                     double reach) {
    const auto shadow = [&](const TrianglePoints& t) {
        return std::minmax(
            {dot(axis, t[0] - a[0]), dot(axis, t[1] - a[0]), dot(axis, t[2] - a[0])});
    };
    const auto [a_low, a_high] = shadow(a);
    const auto [b_low, b_high] = shadow(b);
    const double apart = std::max(b_low - a_high, a_low - b_high);
    return apart > 0 && apart * apart >= reach * reach * squared_norm(axis);
}

}  // namespace

std::optional<std::array<Vec3, 2>> closest_pair_within(const TrianglePoints& a,
                                                       const TrianglePoints& b, double reach) {
    if (are_apart_along(area_normal(a), a, b, reach) ||
        are_apart_along(area_normal(b), a, b, reach) ||
        are_apart_along(centroid(b) - centroid(a), a, b, reach))
        return {};
    std::optional<std::array<Vec3, 2>> best;
    double least = reach * reach;
    const auto consider = [&](const Vec3& p, const Vec3& q) {
        if (squared_norm(p - q) >= least) return;
        least = squared_norm(p - q);
        best = {p, q};
    };
    for (std::size_t i = 0; i < 3; ++i) {
        consider(a[i], closest_on_triangle(a[i], b));
        consider(closest_on_triangle(b[i], a), b[i]);
        // The remaining case is that both nearest points lie in the interiors of edges.
        for (std::size_t j = 0; j < 3; ++j) {
            const Vec3 u = a[(i + 1) % 3] - a[i];
            const Vec3 v = b[(j + 1) % 3] - b[j];
            const Vec3 n = cross(u, v);
            const double s = dot(cross(b[j] - a[i], v), n) / squared_norm(n);
            const double t = dot(cross(b[j] - a[i], u), n) / squared_norm(n);
            if (s > 0 && s < 1 && t > 0 && t < 1) consider(a[i] + s * u, b[j] + t * v);
        }
    }
    return best;
}

}  // namespace tomomesh
