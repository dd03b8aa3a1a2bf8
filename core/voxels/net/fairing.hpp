#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/voxels/net/net.hpp"
#include "tomomesh/voxels/pinches.hpp"

namespace tomomesh::voxels {

/// Removes the voxel steps, and chooses the quads' splits. Minimises the bending energy of the
/// walls and of the curves on which they meet, by accelerated projected gradient descent (Beck and
/// Teboulle 2009), while each label encloses its entry of `volumes`, in voxels.
/// The result has no crossings. `changes` are those that widened the pinches.
/// Returns the volumes that were reached.
std::vector<double> fair(Net& net, const Grid& grid, std::vector<double> volumes,
                         const std::vector<Relabelled>& changes, int passes, Progress& progress);

/// The first and cheaper half of `fair`: it only minimises the bending, and may leave crossings.
void fair_roughly(Net& net, std::vector<double> volumes, int passes, Progress& progress);

}  // namespace tomomesh::voxels
