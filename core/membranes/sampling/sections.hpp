#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/sources/image.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::membranes {

/// The axis across the sections, if the membranes are separate outlines on sections. That is the
/// case if the sections are thicker than the outlines are wide, or have empty sections between
/// them.
std::optional<std::size_t> axis_across_sections(const voxels::LabelVolume& membranes,
                                                const Grid& grid);

/// Joins the outlines into thin sheets on the grid `to`. Each point on the middle of an outline is
/// joined to the nearest point of its label on the next section, if the two points are nearest to
/// each other and their tangents are parallel.
voxels::LabelVolume join_outlines(const voxels::LabelVolume& membranes, const Grid& from,
                                  std::size_t axis, const Grid& to, const Progress& progress);

}  // namespace tomomesh::membranes
