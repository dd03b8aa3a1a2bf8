#pragma once

#include "tomomesh/tetra/improving/workspace.hpp"

// Smoothing, edge contraction and vertex insertion (Klingner and Shewchuk 2007). Each function
// plans an edit and changes nothing. The first four return an edit only if it raises the worst
// quality among the tetrahedra that it touches.

namespace tomomesh::tetra {

/// Moves a vertex. A vertex on a wall slides along the wall or, if `off_wall` is set, may also
/// leave the wall as far as the guard allows.
TetEdit smooth_vertex(const Workspace& work, VertexId v, bool off_wall, const Goal& goal);

/// Merges `gone` into its neighbour `kept`, which may then move.
TetEdit contract_edge(const Workspace& work, VertexId gone, VertexId kept, const Goal& goal);

/// Replaces a tetrahedron and some of its neighbours by the star of a new inner vertex.
TetEdit insert_vertex(const Workspace& work, TetId t, const Goal& goal);

/// Splits an edge of a wall, and moves the new vertex.
TetEdit split_wall_edge(const Workspace& work, VertexId a, VertexId b, const Goal& goal);

/// Splits any edge at this share of the way from `a` to `b`, whatever that does to the quality.
/// Precondition: `a` is free.
TetEdit split_edge(const Workspace& work, VertexId a, VertexId b, double share);

/// Splits a tetrahedron into four about its middle, whatever that does to the quality.
TetEdit quarter_tet(const Workspace& work, TetId t);

}  // namespace tomomesh::tetra
