#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::voxels {

/// A voxel that was given to another label.
struct Relabelled {
    Index3 voxel{};
    RegionId before = outside;
};

/// Relabels voxels until no label, nor the background, touches itself along an edge or at a corner
/// alone. The boundary of each label is then a manifold (Latecki's well-composed images).
/// Such a contact is called a pinch. The thinner label, which has more runs for each voxel in
/// `counts`, takes the voxel. A label missing from `counts`, such as the background, always yields,
/// so membranes get no holes. Only the cells at `corners` are looked at. Returns each changed voxel
/// once.
std::vector<Relabelled> widen_pinches(LabelVolume& volume, const LabelCounts& counts,
                                      const VoxelBox& corners, const Progress& progress);

/// Widens the pinches of a whole image. The label `background` yields to the other labels, as
/// `outside` does.
std::vector<Relabelled> widen_pinches(LabelVolume& volume, const Progress& progress,
                                      RegionId background = outside);

}  // namespace tomomesh::voxels
