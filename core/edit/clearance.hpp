#pragma once

#include <functional>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::edit {

class Guard;

/// The gap that the walls of different cells keep between them. True if there is one.
struct Clearance {
    // Shares of the gap. Flat triangles cannot follow two curved walls exactly, so the gap is what
    // the walls have on average. No edit takes it below the first share, and no mesh has less than
    // the second.
    static constexpr double guarded_share = 0.92;
    static constexpr double promised_share = 0.9;

    double gap = 0;

    /// The cell that a wall encloses. It is `outside` for a wall that keeps no gap, as a box's
    /// sides do.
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
    std::array<Vec3, 2> points;  // the nearest, on each

    double width() const { return distance(points[0], points[1]); }
};

/// All pairs of triangles that are nearer than this share of the gap. `tree` holds them by index.
std::vector<Narrows> find_narrows(const Surface& surface, const BoxTree& tree,
                                  const Clearance& clearance, double share,
                                  const Progress& progress);

/// Gives back the little of the gap that sampling and coarsening have taken, by drawing both walls
/// in.
void restore_clearance(Guard& guard, const Clearance& clearance, const Progress& progress);

/// @throws InputError, with the place, if the gap is anywhere less than what is promised.
void require_clearance(const Surface& surface, const Clearance& clearance,
                       const Progress& progress);

}  // namespace tomomesh::edit
