#pragma once

#include <optional>

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh {

inline Vec3 closest_on_segment(const Vec3& p, const Vec3& a, const Vec3& b) {
    const Vec3 along = b - a;
    const double reached = dot(p - a, along);
    if (reached <= 0) return a;
    const double whole = squared_norm(along);
    return reached >= whole ? b : a + (reached / whole) * along;
}

/// The triangle's point nearest to p. A coordinate in which all corners agree is kept exactly.
inline Vec3 closest_on_triangle(const Vec3& p, const TrianglePoints& t) {
    const Vec3 u = t[1] - t[0];
    const Vec3 v = t[2] - t[0];
    const Vec3 w = p - t[0];
    const double uu = dot(u, u);
    const double uv = dot(u, v);
    const double vv = dot(v, v);
    const double whole = uu * vv - uv * uv;
    const double s = vv * dot(w, u) - uv * dot(w, v);
    const double r = uu * dot(w, v) - uv * dot(w, u);
    constexpr double least_squared_sine = 1e-12;  // below it, `whole` has few digits left
    const bool flat = whole <= least_squared_sine * uu * vv;
    if (!flat && s >= 0 && r >= 0 && s + r <= whole)
        return t[0] + (s / whole) * u + (r / whole) * v;

    Vec3 best = t[0];
    const auto try_side = [&](const Vec3& a, const Vec3& b) {
        const Vec3 q = closest_on_segment(p, a, b);
        if (squared_norm(q - p) < squared_norm(best - p)) best = q;
    };
    if (flat || r < 0) try_side(t[0], t[1]);
    if (flat || s < 0) try_side(t[0], t[2]);
    if (flat || s + r > whole) try_side(t[1], t[2]);
    return best;
}

inline double squared_distance(const Vec3& p, const TrianglePoints& t) {
    return squared_norm(closest_on_triangle(p, t) - p);
}

/// Where a line meets a triangle's plane.
struct LineHit {
    double along = 0;   // in lengths of the line's direction
    double margin = 0;  // the smallest barycentric weight: negative outside the triangle
};

/// Intersects a line with a triangle's plane. Returns nothing if they are parallel.
inline std::optional<LineHit> hit_plane(const Vec3& start, const Vec3& direction,
                                        const TrianglePoints& t) {
    const Vec3 u = t[1] - t[0];
    const Vec3 v = t[2] - t[0];
    const Vec3 n = cross(u, v);
    const double facing = dot(direction, n);
    if (facing == 0) return {};
    const Vec3 w = t[0] - start;
    const Vec3 moment = cross(w, direction);
    const double s = dot(v, moment) / facing;
    const double r = -dot(u, moment) / facing;
    return LineHit{dot(w, n) / facing, std::min({s, r, 1 - s - r})};
}

}  // namespace tomomesh
