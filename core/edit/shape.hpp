#pragma once

#include "tomomesh/edit/guard.hpp"

// A triangle's shape is the sine of its smallest angle. These functions tell what an edit would do
// to the shapes, and make the flips that improve them.

namespace tomomesh::edit {

/// The worst shape among the triangles at a vertex.
double worst_shape(const Surface& surface, Vertex v);

/// The worst shape among the triangles at `gone` after it moves to `to`. Triangles that also
/// contain `partner` vanish in the collapse, and are skipped. The result is negative if a
/// triangle's normal would turn by more than 60 degrees.
double shape_after_collapse(const Surface& surface, Vertex gone, Vertex partner, const Vec3& to);

/// Flips an edge if that raises the smallest angle and adds no sharp bend. With `preserve_ridges`,
/// only where the two triangles are nearly in one plane.
bool flip_if_better(Guard& guard, Edge e, bool preserve_ridges = false);

/// One pass of `flip_if_better` over the edges whose two ends are active. Returns the flips made.
std::size_t flip_edges(Guard& guard, const std::vector<char>& active, bool preserve_ridges = false);

}  // namespace tomomesh::edit
