#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/membranes/sampling/mid_surface.hpp"

// Edits of the painted compartments. The label extractor then makes their walls, which cannot
// cross.

namespace tomomesh::membranes {

/// The solid that lies against the inside of most of a wall's sites, or `outside`.
RegionId solid_within(const std::vector<MidSample>& wall, const voxels::LabelVolume& solids,
                      const voxels::LabelVolume& membranes);

/// Gives each voxel at a wall to the label that has most of the 27 round it. This takes off spikes,
/// and closes cracks between bodies that touch.
void filter_by_majority(voxels::LabelVolume& volume);

/// Makes inferred walls meet the box at right angles, or keep clear of it: one that grazes it would
/// leave a gap too narrow to mesh.
void extrude_to_box(const Polytope& box, const MidSurface& mid, voxels::LabelVolume& volume);

/// Gives each body or cavity of fewer than `least` voxels to the label round it. The same is done
/// with small pockets of outside space that the box would cut off.
void drop_pockets(const Polytope& box, std::size_t least, voxels::LabelVolume& volume);

/// Paints the solids, and gives them the half of each membrane that they touch, and any speck
/// within them.
void paint_solids(const voxels::LabelVolume& solids, const voxels::LabelVolume& membranes,
                  const MidSurface& mid, voxels::LabelVolume& volume);

/// Paints a thin slab along one side of each membrane that has the same label on both sides, so
/// that the extractor makes a wall there. The slab gets that label plus `offset`.
void paint_slabs(const MidSurface& mid, const Polytope& box, bool outside_too, RegionId offset,
                 voxels::LabelVolume& volume);

}  // namespace tomomesh::membranes
