#pragma once

#include "tomomesh/tetra/improving/workspace.hpp"

// Each flip is planned only if it raises the worst quality among the tetrahedra that it touches.

namespace tomomesh::tetra {

/// Removes edge ab, and fills the space with the best triangulation of the ring of vertices round
/// it (Shewchuk 2002). An edge inside a wall is flipped within the wall.
TetEdit remove_edge(const Workspace& work, VertexId a, VertexId b, const Goal& goal);

/// The 2-3 flip: replaces the two tetrahedra at the face opposite corner `k` by three.
TetEdit remove_face(const Workspace& work, TetId t, std::size_t k);

}  // namespace tomomesh::tetra
