#pragma once

#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/tetra/improve.hpp"

namespace tomomesh::tetra {

/// Brings the edges of a filled mesh to a size, by splitting the long ones and contracting the
/// short ones (Dapogny et al. 2014), and then improves it. Walls change only through the guard, and
/// regions keep their volumes. Precondition: the size is positive and finite throughout the mesh.
/// @throws Cancelled, leaving the mesh valid.
void adapt(blocks::FlatMesh& mesh, const Legend& legend, const edit::WholeRegions& wholes,
           const SizeField& size, const ImproveOptions& options, Progress& progress);

}  // namespace tomomesh::tetra
