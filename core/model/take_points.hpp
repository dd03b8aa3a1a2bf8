#pragma once

#include "tomomesh/model/lists.hpp"

namespace tomomesh {

/// Copies into the list the `points` that its triangles use, in their old order, and renumbers the
/// triangles. The time does not depend on the number of unused points.
/// Precondition: `points` is not the list's own array.
void take_points(TriangleList& list, const std::vector<Vec3>& points);

}  // namespace tomomesh
