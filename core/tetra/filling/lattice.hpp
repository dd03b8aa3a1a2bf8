#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/geometry/size_field.hpp"

namespace tomomesh::tetra {

/// Fills the core of a region with the body-centred cubic lattice (Sommerville 1923; Labelle and
/// Shewchuk 2007), whose tetrahedra have dihedral angles of 60 and 90 degrees and about this
/// `volume`. The core keeps clear of the walls. It keeps further from finely meshed walls, and
/// leaves out places where the local size is smaller. Its outer faces, which are all Delaunay, are
/// added as fronts.
/// Precondition: the region is closed, and has no tetrahedra yet.
/// @throws Cancelled.
void fill_core(blocks::FlatMesh& mesh, RegionId region, double volume, const SizeField& local_size,
               const Progress& progress);

}  // namespace tomomesh::tetra
