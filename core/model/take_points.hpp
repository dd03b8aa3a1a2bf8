#pragma once

#include "tomomesh/model/lists.hpp"

namespace tomomesh {

/// Gives the list those of the points that its triangles use, in their old order. The time does not
/// depend on how many others there are. Precondition: they are not the list's own.
void take_points(TriangleList& list, const std::vector<Vec3>& points);

}  // namespace tomomesh
