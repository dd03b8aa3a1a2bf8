#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/voxels/net.hpp"
#include "tomomesh/voxels/pinches.hpp"

// Thin membranes and ragged tracings become smooth only if vertices may leave their cells. That
// gives up the net's guarantee, so such places are tested exactly. To tie a vertex is to bring it
// back into its cell; with all vertices tied, nothing crosses.

namespace tomomesh {

/// Ties the vertices wherever none has gone far and no voxel was relabelled, which spares smooth
/// parts the test.
void tie_calm_parts(Net& net, const std::vector<Relabelled>& changes);

class LooseChecker {
public:
    /// Ties the vertices of loose quads that cross or almost touch another, or have no good cut,
    /// and returns whether there were any. Looks only near what has moved since the last call.
    /// Precondition: the cuts are chosen.
    bool tie_offenders(Net& net, Progress& progress);

private:
    std::vector<Vec3> checked_;
    std::vector<char> tied_;  // in the last call; their quads may have been cut anew
};

}  // namespace tomomesh
