#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/sources/image.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::membranes {

/// The axis across sections on which membranes are outlines that need not touch the next
/// section's: the sections are thicker than the outlines, or have empty ones between them.
std::optional<std::size_t> axis_across_sections(const voxels::LabelVolume& membranes,
                                                const Grid& grid);

/// Thin sheets on the grid `to`. Each point on the middle of an outline is joined to the nearest
/// point of its label on the next section, if the two are nearest to each other and run alike.
voxels::LabelVolume join_outlines(const voxels::LabelVolume& membranes, const Grid& from,
                                  std::size_t axis, const Grid& to, const Progress& progress);

}  // namespace tomomesh::membranes
