#pragma once

#include "tomomesh/model/lists.hpp"

namespace tomomesh::repair {

/// Offsets an open membrane along its smoothed normals, by half the thickness to either side, and
/// joins the rims into a closed shell that is wound outwards. Where the membrane's radius of
/// curvature is under half the thickness, the shell crosses itself.
TriangleList make_slab(const Surface& membrane, double thickness);

}  // namespace tomomesh::repair
