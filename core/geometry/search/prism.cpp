#include "tomomesh/geometry/search/prism.hpp"

#include <optional>

namespace tomomesh {
namespace {

using PrismLanes = Prisms::Lanes;
using LaneVector = std::array<PrismLanes, 3>;

/// The margin for rounding, as a share of a point's 1-norm distance from the local origin. The
/// planes' normals are computed from a triangle scaled to size 1, so the error in a point's height
/// above a plane is less than 8e-6 of that distance.
constexpr float plane_rounding = 2e-5F;

/// The smallest margin. Not far below this value, floats become subnormal and lose digits.
constexpr float least_height = 1e-30F;

PrismLanes lane_magnitude(PrismLanes a) {
    return a < 0 ? -a : a;
}

LaneVector lane_cross(const LaneVector& a, const LaneVector& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

template <class T>
PrismLanes lane_dot(const LaneVector& a, const std::array<T, 3>& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// Whether a plane through a shared corner separates the two triangles. This catches a case that
/// the prisms miss, and that is common on a regular grid: the triangles' sides are collinear.
bool part_at_shared_corner(const Facet& a, const Facet& b) {
    for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t j = 0; j < 3; ++j) {
            if (a.ids[i] != b.ids[j]) continue;
            const auto ray = [&](const Facet& t, std::size_t k) {
                return normalized(t.points[k % 3] - a.points[i]);
            };
            const std::array rays{ray(a, i + 1), ray(a, i + 2), -ray(b, j + 1), -ray(b, j + 2)};
            const Vec3 axis = rays[0] + rays[1] + rays[2] + rays[3];
            constexpr double least_dot = 1e-6;  // far above the rounding of unit vectors
            return std::ranges::all_of(rays,
                                       [&](const Vec3& r) { return dot(r, axis) > least_dot; });
        }
    }
    return false;
}

}  // namespace

/// A triangle in the single-precision form in which it is tested against a `Pack`.
struct Prisms::Probe {
    Probe(const Facet& facet, const Vec3& origin) : ids(facet.ids) {
        for (std::size_t k = 0; k < 3; ++k) {
            const Vec3 d = facet.points[k] - origin;
            points[k] = {static_cast<float>(d.x), static_cast<float>(d.y), static_cast<float>(d.z)};
            margins[k] = plane_rounding *
                         (std::abs(points[k][0]) + std::abs(points[k][1]) + std::abs(points[k][2]));
        }
    }

    TriangleIndices ids;
    std::array<std::array<float, 3>, 3> points;
    std::array<float, 3> margins;
};

Prisms::Pack::Pack(std::span<const Facet> bases, const Vec3& origin) {
    const auto base = [&](std::size_t i) -> const Facet& {
        return bases[std::min(i, bases.size() - 1)];
    };
    const auto gather = [&](const auto& vector_of) {
        const std::array v{vector_of(base(0).points), vector_of(base(1).points),
                           vector_of(base(2).points), vector_of(base(3).points)};
        const auto along = [&](double Vec3::* axis) {
            return Lanes{static_cast<float>(v[0].*axis), static_cast<float>(v[1].*axis),
                         static_cast<float>(v[2].*axis), static_cast<float>(v[3].*axis)};
        };
        return LaneVector{along(&Vec3::x), along(&Vec3::y), along(&Vec3::z)};
    };
    const LaneVector a = gather([&](const TrianglePoints& p) { return p[0] - origin; });
    LaneVector u = gather([](const TrianglePoints& p) { return p[1] - p[0]; });
    LaneVector v = gather([](const TrianglePoints& p) { return p[2] - p[0]; });
    const LaneVector b{a[0] + u[0], a[1] + u[1], a[2] + u[2]};
    Lanes size{};
    Lanes away{};
    for (std::size_t k = 0; k < 3; ++k) {
        ids[k] = Ids{base(0).ids[k], base(1).ids[k], base(2).ids[k], base(3).ids[k]};
        for (const Lanes side : {lane_magnitude(u[k]), lane_magnitude(v[k])})
            size = side > size ? side : size;
        away += lane_magnitude(a[k]);
    }
    const Lanes scale = 1 / size;
    for (std::size_t k = 0; k < 3; ++k) {
        u[k] *= scale;
        v[k] *= scale;
    }
    const LaneVector n = lane_cross(u, v);
    normals = {lane_cross(u, n), lane_cross({v[0] - u[0], v[1] - u[1], v[2] - u[2]}, n),
               lane_cross(n, v), n};
    const Lanes margin = plane_rounding * (away + 3 * size) + least_height;
    offsets = {lane_dot(normals[0], a) + margin, lane_dot(normals[1], b) + margin,
               lane_dot(normals[2], a) + margin, lane_dot(n, a) + margin, lane_dot(n, a) - margin};
}

Prisms::Mask Prisms::Pack::excludes(const Probe& other) const {
    // There is a mask for each of the three sides, one for above and one for below. A mask stays
    // true while every corner of `other` lies beyond that plane or is a shared corner on it.
    std::array<Mask, 5> beyond{~Mask{}, ~Mask{}, ~Mask{}, ~Mask{}, ~Mask{}};
    Mask minus_shared{};  // minus the number of shared corners, since true is -1
#pragma GCC unroll 3
    for (std::size_t k = 0; k < 3; ++k) {
        const std::array<Mask, 3> is{ids[0] == other.ids[k], ids[1] == other.ids[k],
                                     ids[2] == other.ids[k]};
        const Mask is_shared = is[0] | is[1] | is[2];
        const float margin = other.margins[k];
#pragma GCC unroll 3
        for (std::size_t side = 0; side < 3; ++side) {
            beyond[side] &= (lane_dot(normals[side], other.points[k]) > offsets[side] + margin) |
                            is[side] | is[(side + 1) % 3];
        }
        const Lanes height = lane_dot(normals[3], other.points[k]);
        beyond[3] &= (height > offsets[3] + margin) | is_shared;
        beyond[4] &= (height < offsets[4] - margin) | is_shared;
        minus_shared += is_shared;
    }
    return beyond[0] | beyond[1] | beyond[2] | ((beyond[3] | beyond[4]) & (minus_shared > -2));
}

void Prisms::assign(std::span<const Facet> bases) {
    bases_ = bases;
    packs_.clear();
    for (std::size_t first = 0; first < bases.size(); first += width)
        packs_.emplace_back(bases.subspan(first), bases[0].points[0]);
}

std::span<const std::size_t> Prisms::close_to(const Facet& other, std::size_t count) {
    close_.clear();
    if (count == 0) return close_;
    const Probe probe(other, bases_[0].points[0]);
    std::optional<Pack> around_other;
    for (std::size_t first = 0; first < count; first += width) {
        const Mask excluded = packs_[first / width].excludes(probe);
        if ((excluded[0] & excluded[1] & excluded[2] & excluded[3]) != 0) continue;
        for (std::size_t i = first; i < std::min(first + width, count); ++i) {
            const Facet& base = bases_[i];
            if (excluded[i - first] != 0 || !bounds(base.points).overlaps(bounds(other.points)))
                continue;
            if (!around_other) around_other.emplace(std::span(&other, 1), other.points[0]);
            if (around_other->excludes(Probe(base, other.points[0]))[0] == 0 &&
                !part_at_shared_corner(base, other))
                close_.push_back(i);
        }
    }
    return close_;
}

bool certainly_separated(const Facet& a, const Facet& b) {
    thread_local Prisms prisms;
    prisms.assign({&a, 1});
    return prisms.close_to(b, 1).empty();
}

}  // namespace tomomesh
