#pragma once

#include <functional>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::edit {

class Guard;

/// The gap that the walls of different cells keep between them. Converts to true if a gap is set.
struct Clearance {
    // Flat triangles cannot follow two curved walls exactly, so the walls keep the gap only on
    // average. No edit narrows it below `guarded_share` of its width, and no finished mesh has less
    // than `promised_share`.
    static constexpr double guarded_share = 0.92;
    static constexpr double promised_share = 0.9;

    double gap = 0;

    /// Gives the cell that a wall encloses, or `outside` for a wall that keeps no gap, such as a
    /// side of the box.
    std::function<RegionId(const Wall&)> cell_of{};

    /// Whether a wall is a flat cut by the side of an image or a box, which must stay in its plane.
    std::function<bool(const Wall&)> is_cut{};

    explicit operator bool() const { return gap > 0; }

    bool keeps_apart(const Wall& a, const Wall& b) const {
        if (a == b) return false;
        const RegionId first = cell_of(a);
        const RegionId second = first == outside ? outside : cell_of(b);
        return second != outside && second != first;
    }
};

/// A place where two cells are nearer than they should be.
struct Narrows {
    std::array<Triangle, 2> triangles;
    std::array<Vec3, 2> points;  // the nearest point on each triangle

    double width() const { return distance(points[0], points[1]); }
};

/// Finds all pairs of triangles of different cells that are closer than this share of the gap.
/// `tree` holds the triangles by index.
std::vector<Narrows> find_narrows(const Surface& surface, const BoxTree& tree,
                                  const Clearance& clearance, double share,
                                  const Progress& progress);

/// Widens the gap where sampling and coarsening have narrowed it a little, by moving both walls
/// away from each other.
void restore_clearance(Guard& guard, const Clearance& clearance, const Progress& progress);

/// @throws InputError, with the place, if the gap is anywhere narrower than `promised_share`
/// allows.
void require_clearance(const Surface& surface, const Clearance& clearance,
                       const Progress& progress);

}  // namespace tomomesh::edit
