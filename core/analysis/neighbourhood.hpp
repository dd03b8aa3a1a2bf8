#pragma once

#include <span>
#include <vector>

#include "tomomesh/model/surface.hpp"

namespace tomomesh::analysis {

/// `vertex_normal` for each vertex index.
std::vector<Vec3> vertex_normals(const Surface& surface);

/// Returns v, followed by the vertices at most `rings` edges away. The list is valid until this
/// thread next calls `within_rings` or `within_radius`.
std::span<const Vertex> within_rings(const Surface& surface, Vertex v, int rings);

/// Returns v, followed by the vertices that can be reached from it over `passable` vertices without
/// leaving the ball of this radius round v. The list is valid as for `within_rings`.
std::span<const Vertex> within_radius(const Surface& surface, Vertex v, double radius,
                                      const std::vector<char>& passable);

}  // namespace tomomesh::analysis
