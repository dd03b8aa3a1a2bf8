#pragma once

#include "tomomesh/edit/guard.hpp"

// What an edit would do to the shape of the triangles, as the sine of their smallest angle.

namespace tomomesh {

double worst_shape(const Surface& surface, Vertex v);

/// Of the triangles that `gone` would leave behind with `to` in its place, apart from those that
/// also hold `partner`. Negative if one of them would turn by more than 60 degrees.
double shape_after_merge(const Surface& surface, Vertex gone, Vertex partner, const Vec3& to);

/// Flips an edge if that raises the smallest angle and adds no sharp bend. With `spare_ridges`,
/// only where the two triangles are nearly in one plane.
bool flip_if_better(Guard& guard, Edge e, bool spare_ridges = false);

/// One pass of `flip_if_better` over the edges whose two ends are active. Returns the flips made.
std::size_t flip_edges(Guard& guard, const std::vector<char>& active, bool spare_ridges = false);

}  // namespace tomomesh
