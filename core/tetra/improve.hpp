#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/volume_mesh.hpp"

namespace tomomesh {

struct ImproveOptions {
    /// Tetrahedra with a dihedral angle below this many degrees, or as near to flat, are worked on.
    double target_dihedral = 22;
    double tolerance = 0;  // how far walls may move; 0 for a quarter of their `detail_length`
};

/// Raises the worst dihedral angles by flips, vertex moves, collapses and insertions (Klingner and
/// Shewchuk 2007). Keeps regions, markers, topology and each region's `max_volume`; walls change
/// only through the guard. Drops second-order nodes.
/// Precondition: the mesh has no defects, and all its walls are marked.
/// @throws Cancelled, leaving the mesh valid.
void improve(VolumeMesh& mesh, const Legend& legend, const ImproveOptions& options,
             Progress& progress);

/// Splits the tetrahedra that are above their region's `max_volume`, leaving the walls as they are.
void split_large_tets(VolumeMesh& mesh, const Legend& legend, Progress& progress);

}  // namespace tomomesh
