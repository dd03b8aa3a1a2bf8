#pragma once

#include "tomomesh/membranes/grouping/bodies.hpp"
#include "tomomesh/membranes/sampling/scan.hpp"

namespace tomomesh::membranes {

using Runs = std::vector<PlacedRun>;

/// The voxels of each body by itself. Near a site, its plane tells the inside from the outside;
/// across what is still open, the winding number does.
std::vector<std::shared_ptr<const Runs>> fill_bodies(const std::vector<Body>& bodies, Ends ends,
                                                     const ClosingBox& box, Memo& memo,
                                                     const Progress& progress);

/// Paints body i with label i + 1, each over its parent, with all voxels moved by `shift`. Where a
/// body overlaps another or leaves its parent, the one with the nearer membrane has the voxel.
/// Crumbs that are cut off from their compartment go to the space round them.
void paint_bodies(const std::vector<Body>& bodies,
                  const std::vector<std::shared_ptr<const Runs>>& fills,
                  const voxels::Index3& shift, voxels::LabelVolume& volume);

}  // namespace tomomesh::membranes
