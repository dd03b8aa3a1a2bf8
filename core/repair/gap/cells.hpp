#pragma once

#include <set>

#include "tomomesh/edit/clearance.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh::repair {

/// The regions of a repaired surface, as the (biological) cells that a gap keeps apart. A region
/// that another encloses on all sides, as the cytoplasm does a nucleus, is a child of the enclosing
/// region. A cell's solid is the cell with all that it encloses. A child keeps the gap from its
/// siblings and from its parent's wall.
class Nesting {
public:
    Nesting(const std::set<Wall>& walls, const Legend& legend);

    /// The region itself if it is a cell; `outside` for the space between cells.
    RegionId cell_of(RegionId region) const { return parents_.contains(region) ? region : outside; }

    /// The cell that directly encloses this cell; `outside` if there is none.
    RegionId parent(RegionId cell) const { return parents_.at(cell); }

    /// The child of `parent` that is or holds this cell; `outside` if there is none.
    RegionId child_holding(RegionId cell, RegionId parent) const;

    /// The cells whose solids are bounded by this wall: first the cells behind the wall, then those
    /// in front, each from the innermost outwards.
    std::vector<RegionId> owners(const Wall& wall) const;

    /// Whether the cell's solid holds the region.
    bool holds(RegionId cell, RegionId region) const {
        return child_holding(cell_of(region), parent(cell)) == cell;
    }

private:
    std::map<RegionId, RegionId> parents_;
};

std::set<Wall> distinct_walls(const Surface& surface);

/// The constraint that keeps the cells of this surface a gap apart during later edits.
/// Precondition: no two cells share a wall.
edit::Clearance clearance_for(const Surface& surface, const Legend& legend, double gap);

}  // namespace tomomesh::repair
