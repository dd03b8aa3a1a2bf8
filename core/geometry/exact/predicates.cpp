#include "tomomesh/geometry/exact/predicates.hpp"

#include "tomomesh/geometry/exact/epick.hpp"
#include "tomomesh/geometry/exact/radial_order.hpp"

namespace tomomesh {
namespace {

Epick::Triangle_3 epick_triangle(const TrianglePoints& t) {
    return {epick_point(t[0]), epick_point(t[1]), epick_point(t[2])};
}

/// For coplanar points, whether b is on the same side of the line pq as a.
bool same_side(const Vec3& p, const Vec3& q, const Vec3& a, const Vec3& b) {
    return CGAL::coplanar_orientation(epick_point(p), epick_point(q), epick_point(a),
                                      epick_point(b)) == CGAL::POSITIVE;
}

/// Whether all unshared corners of `t` lie strictly on the same side of `plane`.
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

std::size_t first_corner_with(const std::array<bool, 3>& flags, bool value) {
    return static_cast<std::size_t>(std::ranges::find(flags, value) - flags.begin());
}

bool opposite_edge_meets(const TrianglePoints& t, std::size_t corner, const TrianglePoints& other) {
    return CGAL::do_intersect(
        epick_triangle(other),
        Epick::Segment_3(epick_point(t[(corner + 1) % 3]), epick_point(t[(corner + 2) % 3])));
}

}  // namespace

int orientation(const TetPoints& t) {
    return CGAL::orientation(epick_point(t[0]), epick_point(t[1]), epick_point(t[2]),
                             epick_point(t[3]));
}

bool is_degenerate(const TrianglePoints& t) {
    return CGAL::collinear(epick_point(t[0]), epick_point(t[1]), epick_point(t[2]));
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
    if (shared == 0) return CGAL::do_intersect(epick_triangle(a_points), epick_triangle(b_points));
    if (shared == 1) {
        return opposite_edge_meets(a_points, first_corner_with(in_a, true), b_points) ||
               opposite_edge_meets(b_points, first_corner_with(in_b, true), a_points);
    }
    if (shared == 3) return true;
    const std::size_t apex = first_corner_with(in_a, false);
    return same_side(a_points[(apex + 1) % 3], a_points[(apex + 2) % 3], a_points[apex],
                     b_points[first_corner_with(in_b, false)]);
}

bool turns_before(const Vec3& p, const Vec3& q, const Vec3& a, const Vec3& b, const Vec3& c) {
    return exact_turns_before(epick_point(p), epick_point(q), epick_point(a), epick_point(b),
                              epick_point(c));
}

}  // namespace tomomesh
