#pragma once

#include "tomomesh/edit/guard.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/predicates.hpp"

// What single edits and batches of moves both check. For the guard's own files only.

namespace tomomesh {

/// Two triangles fold if they meet at an angle below this one's: 30 degrees.
inline constexpr double fold_cosine = 0.866;

/// An anchor this close to a triangle, as a share of the tolerance, need not look for a closer one.
inline constexpr double snug = 0.4;

/// The cosine of the angle between two triangles at their shared edge; -1 if they share none.
inline double wedge_cosine(const Facet& a, const Facet& b) {
    for (std::size_t i = 0; i < 3; ++i) {
        const std::size_t j = (i + 1) % 3;
        if (!b.has(a.ids[i]) || !b.has(a.ids[j])) continue;
        std::size_t apex = 0;
        while (apex < 2 && (b.ids[apex] == a.ids[i] || b.ids[apex] == a.ids[j])) ++apex;
        const Vec3 edge = a.points[j] - a.points[i];
        return dot(normalized(cross(edge, a.points[(i + 2) % 3] - a.points[i])),
                   normalized(cross(edge, b.points[apex] - a.points[i])));
    }
    return -1;
}

/// A fold that the input has must not block all edits near it, so it may get a little sharper.
inline bool is_new_fold(double cosine, double cosine_before) {
    return cosine > fold_cosine && 1 - cosine < 0.85 * (1 - cosine_before);
}

/// Whether a triangle has lost its area or turned over.
inline bool is_spoilt(const TrianglePoints& after, const TrianglePoints& before) {
    const double sine = min_angle_sine(after);
    if (sine < 1e-6 && (sine < min_angle_sine(before) || is_degenerate(after))) return true;
    // A sliver's normal means nothing.
    return dot(area_normal(after), area_normal(before)) <= 0 && min_angle_sine(before) > 0.03;
}

/// Whether a corner of the other triangle has come through this one. A small piece could pass
/// through a wall whole, and end up on its wrong side with no crossing to show for it.
inline bool passes_through(const Prism& shape, const TrianglePoints& before, const Facet& other,
                           const TrianglePoints& other_before) {
    const Facet& after = shape.base();
    for (std::size_t k = 0; k < 3; ++k) {
        if (after.has(other.ids[k]) || !shape.contains(other.points[k])) continue;
        const double side = dot(area_normal(after.points), other.points[k] - after.points[0]);
        const double side_before = dot(area_normal(before), other_before[k] - before[0]);
        if ((side > 0) != (side_before > 0) && Prism({after.ids, before}).contains(other_before[k]))
            return true;
    }
    return false;
}

inline Facet Guard::facet(std::uint32_t triangle) const {
    const Corners c = surface_.corners(surface_.at_index<3>(triangle));
    return {{c[0].index(), c[1].index(), c[2].index()}, surface_.points(c)};
}

template <class Usable>
Triangle Guard::holder_for(const Vec3& anchor, const Wall& wall, const Usable& usable) const {
    Triangle best;
    double limit = tolerance_ * tolerance_;
    tree_.search(anchor, limit, [&](std::uint32_t i) {
        const Triangle t = surface_.at_index<3>(i);
        if (!usable(i) || surface_.wall(t) != wall) return;
        const double away = squared_distance(anchor, surface_.points(t));
        if (away > limit) return;
        best = t;
        limit = away < snug * snug * tolerance_ * tolerance_ ? -1 : away;
    });
    return best;
}

}  // namespace tomomesh
