#pragma once

#include "tomomesh/tetra/workspace.hpp"

// Each edit is made only if it raises the worst quality among the tetrahedra that it touches.

namespace tomomesh {

/// Moves a vertex. One on a wall slides along it or, if `loose`, goes wherever the guard allows.
bool smooth_vertex(Workspace& work, Vertex v, bool loose);

/// Merges `gone` into its neighbour `kept`, which may then move.
bool collapse_edge(Workspace& work, Vertex gone, Vertex kept);

/// Replaces a tetrahedron and some of its neighbours by the star of a new inner vertex. One that is
/// above its region's largest volume is split whatever that does to the quality.
bool insert_vertex(Workspace& work, Tet t);

/// Splits an edge of a wall, and moves the new vertex.
bool split_wall_edge(Workspace& work, Edge e);

}  // namespace tomomesh
