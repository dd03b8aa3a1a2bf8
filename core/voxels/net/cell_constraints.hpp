#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/voxels/net/net.hpp"
#include "tomomesh/voxels/pinches.hpp"

// Thin membranes and ragged tracings become smooth only if vertices may leave their cells. That
// gives up the net's guarantee, so such places are tested exactly. A vertex that fails is
// constrained to its cell again; with all vertices constrained, nothing crosses.

namespace tomomesh::voxels {

/// Constrains the vertices wherever no vertex has moved far and no voxel was relabelled, so that
/// smooth parts need no test for crossings.
void constrain_smooth_parts(Net& net, const std::vector<Relabelled>& changes);

class CrossingChecker {
public:
    /// Chooses the splits, and constrains the vertices of quads that cross or almost touch another,
    /// or have no good split, until there are none. Looks only near what has moved since the last
    /// call.
    void constrain_defects(Net& net, const Grid& grid, Progress& progress);

private:
    std::vector<Vec3> checked_;
};

}  // namespace tomomesh::voxels
