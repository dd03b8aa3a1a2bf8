#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/voxels/label_volume.hpp"

// Changes to a label image. A voxel's new label depends only on the voxels within `reach_of` the
// given length, so a large image can be treated in overlapping parts.

namespace tomomesh::voxels {

/// The number of whole voxels that a length spans along each axis.
Index3 reach_of(double length, const Vec3& spacing);

/// Gives each background voxel the label of the nearest labelled voxel, if their centres are at
/// most `length` apart.
/// @throws InputError if the length is so many voxels that the work would not fit in memory;
/// Cancelled.
void grow_labels(LabelVolume& volume, const Vec3& spacing, double length, const Progress& progress);

/// Gives each voxel the label, or the background, that is most common within this radius. That
/// takes away spikes, pits and threads narrower than the radius, and leaves plane walls where they
/// are.
/// @throws as `grow_labels`.
void smooth_labels(LabelVolume& volume, const Vec3& spacing, double radius,
                   const Progress& progress);

}  // namespace tomomesh::voxels
