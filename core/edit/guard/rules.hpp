#pragma once

#include "tomomesh/edit/guard.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"

// The checks that single edits and batches of moves share. For the guard's own files only.

namespace tomomesh::edit {

/// The search for a sample's owner stops at a triangle that is within this share of the sample's
/// tolerance.
inline constexpr double close_sample_share = 0.5;

/// A triangle counts as having no area if the sine of its smallest angle is below this, since
/// rounding could take the area that is left.
inline constexpr double nearly_degenerate = 1e-6;

/// Returns `wedge_cosine`, except that a triangle with no area never counts as folded. Cuts leave
/// such triangles, and their normals are rounding noise. If one counted as an existing fold,
/// `is_new_fold` would let a real fold grow from it.
inline double sharpness(const Facet& a, const Facet& b) {
    const double cosine = wedge_cosine(a, b);
    const bool is_noise =
        cosine > fold_cosine &&
        std::min(min_angle_sine(a.points), min_angle_sine(b.points)) < nearly_degenerate;
    return is_noise ? -1 : cosine;
}

/// Whether an edit makes a fold, or sharpens one too much. A fold that the input already has must
/// not block all edits near it, so it may get a little sharper.
inline bool is_new_fold(double cosine, double cosine_before) {
    constexpr double least_share = 0.85;  // of the squared angle, so the angle may shrink by 8%
    return cosine > fold_cosine && 1 - cosine < least_share * (1 - cosine_before);
}

/// Whether one of two triangles has swung through the other about their shared edge. Such a move
/// leaves no crossing, but puts a flap on the wrong side of the wall that it is attached to.
inline bool swings_through(const Facet& a, const TrianglePoints& a_before, const Facet& b,
                           const TrianglePoints& b_before) {
    std::size_t shared_corners = 0;
    std::size_t apex = 0;
    for (std::size_t k = 0; k < 3; ++k) {
        const auto i = static_cast<std::size_t>(std::ranges::find(a.ids, b.ids[k]) - a.ids.begin());
        if (i == 3) apex = k;
        if (i < 3 && a_before[i] == b_before[k]) ++shared_corners;
    }
    // The two cosines have a positive sum if the shorter turn between the old and the new angle,
    // taken on opposite sides, passes through 0 and not through 180 degrees.
    if (shared_corners != 2 ||
        wedge_cosine(a, b) + wedge_cosine({a.ids, a_before}, {b.ids, b_before}) <= 0)
        return false;
    return orientation({a_before[0], a_before[1], a_before[2], b_before[apex]}) *
               orientation({a.points[0], a.points[1], a.points[2], b.points[apex]}) <
           0;
}

/// Whether a triangle has lost its area or turned over.
inline bool degenerates(const TrianglePoints& after, const TrianglePoints& before) {
    const double sine = min_angle_sine(after);
    if (sine < nearly_degenerate && (sine < min_angle_sine(before) || is_degenerate(after)))
        return true;
    return dot(area_normal(after), area_normal(before)) <= 0 &&
           min_angle_sine(before) > sliver_sine;
}

/// Whether a triangle sweeps over a point when its corners move one at a time, in the order of
/// their indices.
inline bool sweeps_over(const Facet& after, TrianglePoints before, const Vec3& point) {
    std::array<std::size_t, 3> order{0, 1, 2};
    std::ranges::sort(order, {}, [&](std::size_t k) { return after.ids[k]; });
    for (const std::size_t k : order) {
        if (before[k] == after.points[k]) continue;
        const TetPoints swept{before[0], before[1], before[2], after.points[k]};
        before[k] = after.points[k];
        Box box = bounds(before);
        box.add(swept[k]);
        const int sign = box.contains(point) ? orientation(swept) : 0;
        if (sign != 0 && std::ranges::all_of(outward_faces, [&](const auto& f) {
                return orientation({swept[f[0]], swept[f[1]], swept[f[2]], point}) != sign;
            })) {
            return true;
        }
    }
    return false;
}

inline Facet Guard::facet(std::uint32_t triangle) const {
    const Corners c = surface_.corners(surface_.at_index<3>(triangle));
    return {{c[0].index(), c[1].index(), c[2].index()}, surface_.points(c)};
}

template <class Usable>
Triangle Guard::find_owner(const HausdorffSamples::Sample& sample, Triangle owner,
                           const Usable& usable) const {
    const Wall& wall = surface_.wall(owner);
    const double allowed = squared_reach(sample);
    Triangle best;
    double limit = allowed;
    tree_.search(sample.point, limit, [&](std::uint32_t i) {
        const Triangle t = surface_.at_index<3>(i);
        if (!usable(i) || surface_.wall(t) != wall) return;
        const double away = squared_distance(sample.point, surface_.points(t));
        if (away > limit) return;
        best = t;
        limit = away < close_sample_share * close_sample_share * allowed ? -1 : away;
    });
    return best;
}

}  // namespace tomomesh::edit
