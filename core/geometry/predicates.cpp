#include "tomomesh/geometry/predicates.hpp"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include "tomomesh/geometry/radial_order.hpp"

namespace tomomesh {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_3;

Point exact(const Vec3& p) {
    return {p.x, p.y, p.z};
}

Kernel::Triangle_3 exact(const TrianglePoints& t) {
    return {exact(t[0]), exact(t[1]), exact(t[2])};
}

/// For coplanar points, whether b is on the same side of the line pq as a.
bool same_side(const Vec3& p, const Vec3& q, const Vec3& a, const Vec3& b) {
    return CGAL::coplanar_orientation(exact(p), exact(q), exact(a), exact(b)) == CGAL::POSITIVE;
}

/// Whether the corners of `t` that are not flagged as shared are all strictly on one side.
bool on_one_side(const TrianglePoints& plane, const TrianglePoints& t,
                 const std::array<bool, 3>& shared) {
    int side = 0;
    for (std::size_t i = 0; i < 3; ++i) {
        if (shared[i]) continue;
        const int here = orientation({plane[0], plane[1], plane[2], t[i]});
        if (here == 0 || here == -side) return false;
        side = here;
    }
    return true;
}

std::size_t place_of(const std::array<bool, 3>& flags, bool value) {
    return static_cast<std::size_t>(std::ranges::find(flags, value) - flags.begin());
}

bool far_edge_meets(const TrianglePoints& t, std::size_t corner, const TrianglePoints& other) {
    return CGAL::do_intersect(
        exact(other), Kernel::Segment_3(exact(t[(corner + 1) % 3]), exact(t[(corner + 2) % 3])));
}

}  // namespace

int orientation(const TetPoints& t) {
    return CGAL::orientation(exact(t[0]), exact(t[1]), exact(t[2]), exact(t[3]));
}

bool is_degenerate(const TrianglePoints& t) {
    return CGAL::collinear(exact(t[0]), exact(t[1]), exact(t[2]));
}

bool triangles_cross(const TriangleIndices& a, const TrianglePoints& a_points,
                     const TriangleIndices& b, const TrianglePoints& b_points) {
    std::array<bool, 3> in_a{};
    std::array<bool, 3> in_b{};
    int shared = 0;
    for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t j = 0; j < 3; ++j) {
            if (a[i] != b[j]) continue;
            in_a[i] = in_b[j] = true;
            ++shared;
        }
    }
    if (shared < 3 && on_one_side(a_points, b_points, in_b)) return false;
    if (shared < 2 && on_one_side(b_points, a_points, in_a)) return false;
    if (is_degenerate(a_points) || is_degenerate(b_points)) return false;
    if (shared == 0) return CGAL::do_intersect(exact(a_points), exact(b_points));
    if (shared == 1) {
        return far_edge_meets(a_points, place_of(in_a, true), b_points) ||
               far_edge_meets(b_points, place_of(in_b, true), a_points);
    }
    if (shared == 3) return true;
    const std::size_t apex = place_of(in_a, false);
    return same_side(a_points[(apex + 1) % 3], a_points[(apex + 2) % 3], a_points[apex],
                     b_points[place_of(in_b, false)]);
}

bool turns_before(const Vec3& p, const Vec3& q, const Vec3& a, const Vec3& b, const Vec3& c) {
    return exact_turns_before(exact(p), exact(q), exact(a), exact(b), exact(c));
}

}  // namespace tomomesh
