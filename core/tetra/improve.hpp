#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/edit/restore_volume.hpp"

namespace tomomesh::tetra {

struct ImproveOptions {
    /// Tetrahedra with a dihedral angle below this many degrees, or as near to flat, are worked on.
    /// Stellar reaches about as much, and each degree more costs several percent more tetrahedra.
    double target_dihedral = 30;

    /// How much of each vertex's tolerance the walls may have spent in the end. With zero, they
    /// stay as they are.
    double tolerance_share = 1;

    Box window = Box::everything();  // of a mesh that is too large to see at once
};

/// Makes the vertices of the tetrahedra pending that fall short of the target or are too large,
/// from number `first` on.
void mark_poor_tets(blocks::FlatMesh& mesh, std::size_t first, const Legend& legend,
                    double target_dihedral);

/// Raises the worst dihedral angles at the pending vertices by flips, smoothing, edge contraction
/// and vertex insertion (Klingner and Shewchuk 2007). Keeps regions, markers and topology, and
/// enforces each region's `max_volume`. Walls change only through the guard, and little enough to
/// keep the volumes of the `wholes` unless the angles are bad. The corners of a tetrahedron that it
/// cannot mend are left unfinished. Precondition: the mesh has no defects.
/// @throws Cancelled, leaving the mesh valid.
void improve(blocks::FlatMesh& mesh, const Legend& legend, const edit::WholeRegions& wholes,
             const ImproveOptions& options, Progress& progress);

}  // namespace tomomesh::tetra
