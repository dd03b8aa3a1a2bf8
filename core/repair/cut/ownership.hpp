#pragma once

#include <map>

#include "tomomesh/repair/cut/partition.hpp"

namespace tomomesh::repair {

struct Ownership {
    std::vector<RegionId> owners;  // each cell's body, or `outside`

    /// The volume that each body enclosed, without the bodies that lie wholly within it.
    std::map<RegionId, double> volumes;
};

/// Propagates each body's winding number from the unbounded cell to all others (Zhou, Grinspun,
/// Zorin and Jacobson 2016), and gives each cell to the smallest body that holds it.
/// Each compartment of a walled body, each part that a septum divides off, and each part of a box
/// that no body holds, is added as a body of its own. Specks, and small or thin fragments that
/// cutting has left, go to their neighbours and are listed.
Ownership assign_cells(const Partition& partition, Bodies& bodies, const Legend& legend,
                       double detail, std::vector<Finding>& findings);

}  // namespace tomomesh::repair
