#pragma once

#include "tomomesh/tetra/filling/shell.hpp"

namespace tomomesh::tetra {

/// The number of different settings with which `call_tetgen` can run TetGen.
inline constexpr int tetgen_attempts = 2;

/// Has TetGen (Si 2015) make a Delaunay tetrahedralization of the points, and recover the triangles
/// in it. TetGen adds a point only where it must. The second attempt inserts the points in another
/// order, and uses a finer tolerance. TetGen may crash or hang, so call this in a worker.
/// @throws InternalError if TetGen gives up; std::bad_alloc.
Filling call_tetgen(const Shell& shell, int attempt);

}  // namespace tomomesh::tetra
