#pragma once

#include "tomomesh/edit/guard.hpp"

namespace tomomesh::modelling {

/// Merges a vertex into the neighbour that leaves the best triangles. The sine of the new
/// triangles' smallest angle must exceed `least_sine`, and one of them must pass within `deviation`
/// of the vertex. Returns whether the vertex was merged.
bool merge_into_neighbour(edit::Guard& guard, Vertex v, double least_sine, double deviation);

/// Removes the slivers at active vertices, as cutting and offsetting leave them, by collapses and
/// flips that hardly change the shape. No vertex moves.
/// @throws Cancelled, leaving the surface valid.
void tidy(edit::Guard& guard, const std::vector<char>& active);

/// The mean length of the edges at a vertex.
double size_at(const Surface& surface, Vertex v);

}  // namespace tomomesh::modelling
