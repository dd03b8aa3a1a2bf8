#pragma once

#include <map>

#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh {

/// The voxel faces round each label, summed.
double count_faces(const LabelVolume& volume);

/// How thick each label is if it is a sheet, in voxels: twice its volume over its area.
std::map<RegionId, double> mean_thickness(const LabelVolume& volume);

/// The labels that are mostly thin sheets, rather than bodies, rods or grains, in rising order.
std::vector<RegionId> find_thin_sheets(const LabelVolume& volume);

}  // namespace tomomesh
