#pragma once

#include "tomomesh/membranes/grouping/bodies.hpp"
#include "tomomesh/membranes/sampling/scan.hpp"

namespace tomomesh::membranes {

using Runs = std::vector<PlacedRun>;

/// The voxels of each body, regardless of the other bodies. Near a site, the site's plane separates
/// inside from outside. Across any remaining gap, the winding number does.
std::vector<std::shared_ptr<const Runs>> fill_bodies(const std::vector<Body>& bodies, Ends ends,
                                                     const ClosingBox& box, Memo& memo,
                                                     const Progress& progress);

/// Paints body i with label i + 1 over its parent, with all voxels moved by `shift`. Where a body
/// overlaps another or leaves its parent, each voxel goes to the body whose membrane is nearer.
/// Crumbs that are cut off from their compartment go to the space round them.
void paint_bodies(const std::vector<Body>& bodies,
                  const std::vector<std::shared_ptr<const Runs>>& fills,
                  const voxels::Index3& shift, voxels::LabelVolume& volume);

}  // namespace tomomesh::membranes
