#pragma once

#include <algorithm>
#include <limits>

#include "tomomesh/base/vec3.hpp"

namespace tomomesh {

/// An axis-aligned box. It starts empty.
struct Box {
    static constexpr double infinity = std::numeric_limits<double>::infinity();

    Vec3 low{infinity, infinity, infinity};
    Vec3 high{-infinity, -infinity, -infinity};

    void add(const Vec3& p) { add(Box{p, p}); }
    void add(const Box& b) {
        low = {std::min(low.x, b.low.x), std::min(low.y, b.low.y), std::min(low.z, b.low.z)};
        high = {std::max(high.x, b.high.x), std::max(high.y, b.high.y), std::max(high.z, b.high.z)};
    }

    bool empty() const { return low.x > high.x; }
    Vec3 centre() const { return midpoint(low, high); }
    Vec3 size() const { return empty() ? Vec3{} : high - low; }
    double diagonal() const { return norm(size()); }
    Box padded(double by) const { return {low - Vec3{by, by, by}, high + Vec3{by, by, by}}; }

    bool overlaps(const Box& b) const {
        return low.x <= b.high.x && b.low.x <= high.x && low.y <= b.high.y && b.low.y <= high.y &&
               low.z <= b.high.z && b.low.z <= high.z;
    }
    bool contains(const Vec3& p) const { return overlaps({p, p}); }

    /// Whether the point lies strictly inside the box, and not on a side.
    bool surrounds(const Vec3& p) const {
        return low.x < p.x && p.x < high.x && low.y < p.y && p.y < high.y && low.z < p.z &&
               p.z < high.z;
    }

    static constexpr Box everything() {
        return {{-infinity, -infinity, -infinity}, {infinity, infinity, infinity}};
    }
};

}  // namespace tomomesh
