#pragma once

#include <set>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::repair {

/// Lets the cells of a repaired scene retreat from each other until they are a gap apart: see
/// `RetreatField`. Cells that come near another cell get new walls, as dense as walls made from
/// voxels, and their names are added to `resampled`. Other cells stay as they are. Where a side of
/// the image or of an axis-aligned box cuts a cell, the cut stays flat and in place. All the space
/// in a box becomes one region. Sheets do not move and may cross the new walls, so a scene with
/// sheets is marked as no longer repaired.
/// @throws InputError if the gap cannot be had, or would not fit in memory; Cancelled.
std::vector<Finding> open_gaps(Scene& scene, double gap, std::set<std::string>& resampled,
                               Progress& progress);

}  // namespace tomomesh::repair
