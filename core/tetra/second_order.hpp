#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/volume_mesh.hpp"

namespace tomomesh::tetra {

/// Adds a node to each edge. Nodes on walls are placed on a smooth surface through the walls'
/// vertices, which keeps creases, junctions and plane patches. If a tetrahedron's Jacobian would
/// then fall anywhere below a tenth of the straight tetrahedron's, its nodes are drawn back towards
/// their straight edges. Returns the number of nodes that were drawn back.
/// @throws Cancelled, leaving the mesh as it was.
std::size_t add_edge_nodes(VolumeMesh& mesh, Progress& progress);

}  // namespace tomomesh::tetra
