#pragma once

#include "tomomesh/tetra/workspace.hpp"

// Each flip is made only if it raises the worst quality among the tetrahedra that it touches.

namespace tomomesh {

/// Removes an edge by the best triangulation of the ring round it (Shewchuk 2002). An edge inside a
/// wall is flipped within the wall.
bool remove_edge(Workspace& work, Edge e);

/// Replaces the two tetrahedra at a face by three.
bool remove_face(Workspace& work, Triangle face);

}  // namespace tomomesh
