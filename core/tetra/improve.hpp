#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/edit/restore_volume.hpp"

namespace tomomesh::tetra {

struct ImproveOptions {
    /// Tetrahedra with a dihedral angle within this many degrees of 0 or 180 are worked on. The
    /// program Stellar reaches about as much, and each further degree costs several percent more
    /// tetrahedra.
    double target_dihedral = 30;

    /// The share of each vertex's tolerance by which the walls may have moved in the end, earlier
    /// stages included. With zero, the walls stay as they are.
    double tolerance_share = 1;

    Box window = Box::everything();  // the part to work on, if the mesh does not fit in memory
};

/// Marks as pending the vertices of each tetrahedron that misses the target angle or is too large.
/// Looks only at the tetrahedra from number `first` on.
void mark_poor_tets(blocks::FlatMesh& mesh, std::size_t first, const Legend& legend,
                    double target_dihedral);

/// Raises the worst dihedral angles at the pending vertices by flips, smoothing, edge contraction
/// and vertex insertion (Klingner and Shewchuk 2007). Keeps regions, markers and topology, and
/// enforces each region's `max_volume`. Walls change only through the guard, and so little that the
/// regions in `wholes` keep their volumes, unless the angles are bad. The corners of a tetrahedron
/// that cannot be mended are marked unfinished. Precondition: the mesh has no defects.
/// @throws Cancelled, leaving the mesh valid.
void improve(blocks::FlatMesh& mesh, const Legend& legend, const edit::WholeRegions& wholes,
             const ImproveOptions& options, Progress& progress);

}  // namespace tomomesh::tetra
