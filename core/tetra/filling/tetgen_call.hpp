#pragma once

#include "tomomesh/tetra/filling/shell.hpp"

namespace tomomesh::tetra {

/// How many ways `call_tetgen` has of asking.
inline constexpr int tetgen_attempts = 2;

/// Has TetGen (Si 2015) make a Delaunay tetrahedralization of the points, and recover the triangles
/// in it. It adds a point only where it must. The second attempt takes the points in another order,
/// and with a finer tolerance. TetGen may crash or hang, so call this in a worker.
/// @throws InternalError if TetGen gives up; std::bad_alloc.
Filling call_tetgen(const Shell& shell, int attempt);

}  // namespace tomomesh::tetra
