#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/surface.hpp"
#include "tomomesh/model/volume_mesh.hpp"

namespace tomomesh {

/// Fills each region that is no hole with TetGen (Si 2015), keeping the walls exactly. Regions are
/// filled side by side in worker processes, and each is checked against the volume of its walls.
/// Precondition: the surface is repaired.
/// @throws InternalError if TetGen fails, crashes or hangs; InputError if there is nothing to fill,
///         or the mesh cannot fit in memory; Cancelled.
VolumeMesh tetrahedralize(const Surface& surface, const Legend& legend, double edge_length,
                          Progress& progress);

}  // namespace tomomesh
