#pragma once

#include "tomomesh/extract/extract.hpp"
#include "tomomesh/runner/large/image_parts.hpp"

namespace tomomesh::runner {

/// What is known of an image whose labels lie in a work folder, ready for their walls to be
/// extracted.
struct LargeLabels {
    Grid grid;
    std::map<RegionId, Material> labels;
    voxels::LabelCounts counts;
    RegionId space = outside;  // the label of the background, if that is meshed
    std::vector<Finding> findings;

    static auto members(auto& self) {
        return std::tie(self.grid, self.labels, self.counts, self.space, self.findings);
    }
};

/// The most that --min-island may be, since each brick is read with a rim that deep.
inline constexpr std::size_t largest_island_in_blocks = 64;

/// Where `prepare_labels` leaves the voxels.
LabelStore prepared_store(const WorkFolder& folder, const Grid& grid);

/// Does brick by brick what `extract` does to the voxels of a label image: it merges, reshapes and
/// chooses labels, drops islands and widens pinches.
/// @throws as `copy_labels`; InputError if no label is left.
LargeLabels prepare_labels(const LargeImage& image, const extract::ExtractOptions& options,
                           const WorkFolder& folder, Progress& progress);

}  // namespace tomomesh::runner
