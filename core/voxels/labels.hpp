#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/sources/image.hpp"
#include "tomomesh/voxels/extraction.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::voxels {

struct LabelOptions {
    /// Fewer passes leave terraces on gentle slopes; more take longer and change little.
    static constexpr int default_smoothing = 32;

    int smoothing = default_smoothing;  // passes; 0 leaves the voxel faces
    std::size_t min_island = 0;         // smaller pieces and cavities are dropped; in voxels

    /// To mesh the background too, set this to an unused label. The largest part of the background
    /// becomes the region "space" with that number. Its other parts are numbered after the highest
    /// label.
    RegionId space = outside;
};

Finding widened_pinches(std::size_t voxels, const Vec3& position);

/// A finding for each label that has lost islands.
std::vector<Finding> describe_islands(const std::vector<VoxelBody>& islands, const Grid& grid);

/// `drop_islands`, with a finding for each label that it changed.
std::vector<Finding> drop_islands(LabelVolume& volume, const Grid& grid, std::size_t least);

/// The smooth walls between all labels, as a multi-label surface net (Frisken 2022).
/// They do not cross, each label's boundary is a closed manifold that holds the volume of its
/// voxels, and the image's edge closes a label with a flat cap. A finding names each label whose
/// volume is missed by over 0.5%. Only the regions made from the background get names.
/// @throws InputError if the surface would not fit in memory.
Extraction extract_labels(LabelVolume volume, const Grid& grid, const LabelOptions& options,
                          Progress& progress);

}  // namespace tomomesh::voxels
