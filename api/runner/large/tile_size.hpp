#pragma once

#include "tomomesh/runner/large/label_store.hpp"
#include "tomomesh/runner/large/tiles.hpp"

namespace tomomesh::runner {

/// What meshing takes at its peak, in bytes.
struct MemoryRates {
    double per_wall_corner = 0;  // of a voxel, where labels meet
    double per_voxel = 0;
};

/// The largest tiles, about as long as they are wide, whose windows all fit in memory.
/// @throws TooLarge if even the smallest do not.
Tiling choose_tiling(const LabelStore& labels, const Vec3& spacing, const MemoryRates& rates,
                     Progress& progress);

}  // namespace tomomesh::runner
