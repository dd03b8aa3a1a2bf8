#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/edit/guard.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/volume_mesh.hpp"

namespace tomomesh::tetra {

struct ImproveOptions {
    /// Tetrahedra with a dihedral angle below this many degrees, or as near to flat, are worked on.
    /// Stellar reaches about as much, and each degree more costs several percent more tetrahedra.
    double target_dihedral = 30;
    edit::Tolerance tolerance{};  // how far walls may move; empty for a quarter of their detail
};

/// Raises the worst dihedral angles by flips, smoothing, edge contraction and vertex insertion
/// (Klingner and Shewchuk 2007). Keeps regions, markers, topology and each region's `max_volume`;
/// walls change only through the guard, and little enough to keep the volumes unless the angles are
/// bad. Drops second-order nodes. Returns where the target is missed, and why. Precondition: the
/// mesh has no defects, and all its walls are marked.
/// @throws Cancelled, leaving the mesh valid.
std::vector<Finding> improve(VolumeMesh& mesh, const Legend& legend, const ImproveOptions& options,
                             Progress& progress);

}  // namespace tomomesh::tetra
