#pragma once

#include <set>

#include "tomomesh/extract/extract.hpp"

// What --merge, --grow, --smooth-labels, --labels and --largest do to a label image, in that order.
// The steps are separate functions, since a large image is in memory only one part at a time.

namespace tomomesh::extract {

/// Whether the labels that will be dropped must be read too, since they take part in growing,
/// smoothing or the choice of the largest.
bool needs_all_labels(const ExtractOptions& options);

/// How many voxels `reshape_labels` needs around a part of an image, along each axis.
voxels::Index3 reshaping_reach(const ExtractOptions& options, const Vec3& spacing);

/// Grows the labels, and then smooths them.
void reshape_labels(voxels::LabelVolume& volume, const Vec3& spacing, const ExtractOptions& options,
                    const Progress& progress);

/// The labels to keep: the `named` ones and the largest. All are kept if neither is asked for.
std::set<RegionId> keep_labels(const voxels::LabelCounts& counts, const std::set<RegionId>& named,
                               const ExtractOptions& options);

/// Findings on what `reshape_labels` and `keep_labels` have done. `before` and `after` are the
/// counts before and after reshaping.
std::vector<Finding> describe_cleaning(const voxels::LabelCounts& before,
                                       const voxels::LabelCounts& after,
                                       const std::set<RegionId>& kept,
                                       const ExtractOptions& options,
                                       const std::map<RegionId, std::string>& names,
                                       const Grid& grid);

/// A number that none of the labels has, for the space between them.
RegionId free_label(const std::map<RegionId, std::string>& names);

}  // namespace tomomesh::extract
