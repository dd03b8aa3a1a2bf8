#pragma once

#include "tomomesh/model/lists.hpp"

namespace tomomesh {

/// Shrinks short edges between cut triangles to a point, whatever that does to the topology. Each
/// point has a `reach`, or zero if it must stay. Regions stay closed, but triangles may come to
/// cross or lose their area. Corners stay rather than curves, and those rather than patches; a
/// point leaves a plane that is at right angles to an axis only for a step below `firm_reach`.
Finding snap_short_edges(TriangleList& list, const std::vector<double>& reach, double firm_reach);

/// Removes each triangle between `cut` points that is lower than `height`, by leading its longest
/// edge through the opposite corner in all triangles that share it. Regions stay closed.
void dissolve_slivers(TriangleList& list, const std::vector<char>& cut, double height);

}  // namespace tomomesh
