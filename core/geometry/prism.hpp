#pragma once

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh {

/// A triangle with the numbers of its corners, by which neighbours are known.
struct Facet {
    TriangleIndices ids;
    TrianglePoints points;

    bool has(std::uint32_t id) const { return ids[0] == id || ids[1] == id || ids[2] == id; }
};

/// The space straight above and below a triangle. Nearly all of a triangle's neighbours lie
/// outside it, which takes a few products to show, even within one plane, where the exact
/// predicates are at their slowest.
class Prism {
public:
    explicit Prism(const Facet& base) : base_(base) {
        const TrianglePoints& p = base.points;
        const Vec3 n = area_normal(p);
        const double size = std::max(squared_norm(p[1] - p[0]), squared_norm(p[2] - p[0]));
        const double nn = squared_norm(n);
        // A sliver's normal is mostly rounding error. Its sides stay zero, and exclude nothing.
        if (nn <= 1e-12 * size * size) return;
        for (std::size_t i = 0; i < 3; ++i) outward_[i] = cross(p[(i + 1) % 3] - p[i], n);
        margin_ = 1e-7 * size * std::sqrt(nn);
    }

    /// If true, the other lies beyond one side, apart from the corners that it shares with it.
    bool excludes(const Facet& other) const {
        return beyond(0, 1, other) || beyond(1, 2, other) || beyond(2, 0, other);
    }

    const Facet& base() const { return base_; }

private:
    double height(std::size_t side, const Vec3& q) const {
        return dot(outward_[side], q - base_.points[side]);
    }

    bool beyond(std::size_t i, std::size_t j, const Facet& other) const {
        for (std::size_t k = 0; k < 3; ++k) {
            if (height(i, other.points[k]) <= margin_ && other.ids[k] != base_.ids[i] &&
                other.ids[k] != base_.ids[j]) {
                return false;
            }
        }
        return true;
    }

    Facet base_;
    std::array<Vec3, 3> outward_{};
    double margin_ = 0;
};

/// If true, the two meet at most in what they share, and at no angle below 90 degrees.
inline bool plainly_apart(const Prism& a, const Facet& b) {
    if (a.excludes(b) || Prism(b).excludes(a.base())) return true;
    // On a regular grid, two that share a corner often have their sides in line.
    const Facet& f = a.base();
    for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t j = 0; j < 3; ++j) {
            if (f.ids[i] != b.ids[j]) continue;
            const auto ray = [&](const Facet& t, std::size_t k) {
                return normalized(t.points[k % 3] - f.points[i]);
            };
            const std::array rays{ray(f, i + 1), ray(f, i + 2), -ray(b, j + 1), -ray(b, j + 2)};
            const Vec3 axis = rays[0] + rays[1] + rays[2] + rays[3];
            return std::ranges::all_of(rays, [&](const Vec3& r) { return dot(r, axis) > 1e-6; });
        }
    }
    return false;
}

}  // namespace tomomesh
