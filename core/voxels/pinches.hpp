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
/// The label that is thinner by its `counts` wins. Any label wins over one that is not counted,
/// such as the background, so membranes get no holes. Only the cells at the `corners` are looked
/// at. Returns each changed voxel once.
std::vector<Relabelled> widen_pinches(LabelVolume& volume, const LabelCounts& counts,
                                      const VoxelBox& corners, const Progress& progress);

/// The same for a whole image. `background` is a label that stands for that.
std::vector<Relabelled> widen_pinches(LabelVolume& volume, const Progress& progress,
                                      RegionId background = outside);

}  // namespace tomomesh::voxels
