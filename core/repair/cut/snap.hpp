#pragma once

#include "tomomesh/model/lists.hpp"

namespace tomomesh::repair {

/// Collapses short edges between cut triangles, whatever that does to the topology. Each point has
/// a `reach`, or zero if it must stay. Regions stay closed, but triangles may come to cross or lose
/// their area. The more constrained end of an edge stays in place: a corner before a point on a
/// curve, and a point on a curve before a point in a patch. A point leaves an axis-aligned plane
/// only for a step shorter than `plane_tolerance`.
Finding snap_short_edges(TriangleList& list, const std::vector<double>& reach,
                         double plane_tolerance);

/// Removes flat triangles whose corners all have a `reach`. A triangle is flat if its height is
/// under `height`, or if it is folded onto a neighbour and its height is under the reach of its
/// obtuse corner. The triangle's longest edge is split at that corner, in all triangles that share
/// the edge. Regions stay closed.
void remove_flat_triangles(TriangleList& list, const std::vector<double>& reach, double height);

}  // namespace tomomesh::repair
