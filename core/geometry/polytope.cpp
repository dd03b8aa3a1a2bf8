#include "tomomesh/geometry/polytope.hpp"

namespace tomomesh {
namespace {

/// Corners that are closer than this share of the solid's size are merged, since so short an edge
/// could not be meshed.
constexpr double corner_tolerance = 1e-9;

double tolerance_of(const Polytope& solid) {
    Box box;
    for (const HalfSpace& side : solid.sides) box.add(side.point);
    return corner_tolerance * std::max({box.diagonal(), norm(box.low), norm(box.high)});
}

std::pair<Vec3, Vec3> extremes(const std::vector<Vec3>& points, const Vec3& direction) {
    const auto [low, high] =
        std::ranges::minmax(points, {}, [&](const Vec3& p) { return dot(p, direction); });
    return {low, high};
}

/// The direction in which a few points have the least extent, among the directions within
/// `steepest` of `axis`. It is found by searching ever finer grids of slopes.
Vec3 thinnest_direction(const std::vector<Vec3>& points, const Vec3& axis, double steepest) {
    constexpr int half_grid = 8;  // steps to either side, so each grid overlaps the last widely
    constexpr double finest_slope = 1e-7;  // about the precision of coordinates read as floats
    const Vec3 u = perpendicular(axis);
    const Vec3 v = cross(axis, u);
    const double most = std::tan(steepest);
    Vec3 best;
    double least = Box::infinity;
    const auto try_slope = [&](const Vec3& slope) {
        const Vec3 normal = normalized(axis + slope);
        const auto [low, high] = extremes(points, normal);
        if (norm(slope) > most || dot(high - low, normal) >= least) return;
        least = dot(high - low, normal);
        best = slope;
    };
    try_slope({});
    double step = most / half_grid;
    while (step > finest_slope) {
        const Vec3 centre = best;
        for (int i = -half_grid; i <= half_grid; ++i) {
            for (int j = -half_grid; j <= half_grid; ++j)
                try_slope(centre + (i * step) * u + (j * step) * v);
        }
        step /= 2;
    }
    return normalized(axis + best);
}

}  // namespace

std::vector<Vec3> Polytope::corners() const {
    const double tolerance = tolerance_of(*this);
    std::vector<Vec3> found;
    const auto add_meeting = [&](const HalfSpace& a, const HalfSpace& b, const HalfSpace& c) {
        const double volume = dot(a.normal, cross(b.normal, c.normal));
        if (std::abs(volume) < corner_tolerance) return;
        const Vec3 p = a.point - (b.excess(a.point) * cross(c.normal, a.normal) +
                                  c.excess(a.point) * cross(a.normal, b.normal)) /
                                     volume;
        if (std::ranges::all_of(sides, [&](const auto& s) { return s.excess(p) <= tolerance; }) &&
            std::ranges::none_of(found, [&](const Vec3& q) { return distance(p, q) <= tolerance; }))
            found.push_back(p);
    };
    for (std::size_t i = 0; i < sides.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            for (std::size_t k = 0; k < j; ++k) add_meeting(sides[i], sides[j], sides[k]);
        }
    }
    return found;
}

std::vector<std::uint32_t> Polytope::face(const HalfSpace& side) const {
    const double tolerance = tolerance_of(*this);
    const std::vector<Vec3> points = corners();
    std::vector<std::uint32_t> ring;
    Vec3 sum;
    for (std::uint32_t i = 0; i < points.size(); ++i) {
        if (side.excess(points[i]) < -tolerance) continue;
        ring.push_back(i);
        sum += points[i];
    }
    if (ring.size() < 3) return {};
    const Vec3 centre = sum / static_cast<double>(ring.size());
    const Vec3 u = perpendicular(side.normal);
    const Vec3 v = cross(side.normal, u);
    std::ranges::sort(ring, {}, [&](std::uint32_t i) {
        return std::atan2(dot(points[i] - centre, v), dot(points[i] - centre, u));
    });
    return ring;
}

Polytope parallelepiped(const Vec3& corner, const std::array<Vec3, 3>& edges) {
    Polytope solid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        Vec3 normal = normalized(cross(edges[(axis + 1) % 3], edges[(axis + 2) % 3]));
        if (dot(normal, edges[axis]) < 0) normal = -normal;
        const std::string letter(1, "xyz"[axis]);
        solid.sides.push_back({-normal, corner, letter + "min"});
        solid.sides.push_back({normal, corner + edges[axis], letter + "max"});
    }
    return solid;
}

std::array<HalfSpace, 2> thinnest_slab(const std::vector<Vec3>& points, const Vec3& axis,
                                       double steepest) {
    // Only a few points touch the slab, so the direction is optimized for a small subset. Each
    // round adds the two extreme points along the last direction, until neither is new.
    std::vector<Vec3> touching;
    Vec3 normal = axis;
    for (;;) {
        const auto [low, high] = extremes(points, normal);
        const std::size_t known = touching.size();
        for (const Vec3& p : {low, high}) {
            if (std::ranges::count(touching, p) == 0) touching.push_back(p);
        }
        if (touching.size() == known) return {{{-normal, low, "bottom"}, {normal, high, "top"}}};
        normal = thinnest_direction(touching, axis, steepest);
    }
}

}  // namespace tomomesh
