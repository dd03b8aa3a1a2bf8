#pragma once

#include <map>

#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::membranes {

/// The voxel faces round each label, summed.
double count_faces(const voxels::LabelVolume& volume);

/// How thick each label is if it is a sheet, in voxels: twice its volume over its area.
std::map<RegionId, double> mean_thickness(const voxels::LabelVolume& volume);

/// The labels that are mostly thin sheets, rather than bodies, rods or grains, in rising order.
std::vector<RegionId> find_thin_sheets(const voxels::LabelVolume& volume,
                                       const Vec3& voxel = {1, 1, 1});

}  // namespace tomomesh::membranes
