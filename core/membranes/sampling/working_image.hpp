#pragma once

#include <set>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/sources/image.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::membranes {

/// A segmentation on cubic voxels. All lengths in core/membranes are multiples of their edge, and
/// the centre of a voxel has its indices as coordinates.
struct WorkingImage {
    voxels::LabelVolume membranes;
    voxels::LabelVolume solids;
    Grid grid{};  // from those coordinates to space
};

/// Parts membranes from solids, and resamples both at the finest spacing of the grid. Outlines on
/// sections that lie further apart than the outlines are thick are joined into sheets.
///
/// The order and direction of the axes are chosen from the voxels alone. All 48 ways to store one
/// image therefore give the same working image, and so the same compartments.
WorkingImage make_working_image(const voxels::LabelVolume& labels, const Grid& grid,
                                const std::set<RegionId>& membranes, Progress& progress);

}  // namespace tomomesh::membranes
