#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/repair/bodies.hpp"

namespace tomomesh::repair {

/// The last resort: samples the winding numbers of bodies on a grid, and extracts their walls
/// again. Takes the bodies that come near one of `places`, or all if there are none. Markers are
/// carried over from the nearest old triangle; what is thinner than a voxel is lost.
/// @throws Cancelled.
/// @throws InputError if a part would vanish that reaches further out than `most_loss`, at the
///         scale of its body.
void rebuild(Bodies& bodies, const std::vector<Vec3>& places, double voxel, double most_loss,
             const Legend& legend, std::vector<Finding>& findings, Progress& progress);

}  // namespace tomomesh::repair
