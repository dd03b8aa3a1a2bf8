#pragma once

#include <set>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::repair {

/// Lets the cells of a repaired scene retreat from each other until they are a gap apart: see
/// `RetreatField`. The cells that come near another get new walls, as dense as those of voxels, and
/// their names are added to `resampled`. The others stay as they are. Cuts by the sides of an image
/// or of an upright box stay flat and in place, and all the space in a box becomes one region.
/// Sheets stay too, so a scene with any is no longer repaired.
/// @throws InputError if the gap cannot be had, or would not fit in memory; Cancelled.
std::vector<Finding> open_gaps(Scene& scene, double gap, std::set<std::string>& resampled,
                               Progress& progress);

}  // namespace tomomesh::repair
