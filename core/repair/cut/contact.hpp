#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/repair/bodies.hpp"

namespace tomomesh::repair {

/// Where the walls of two bodies lie on each other, within `reach` times their scale, moves the
/// smaller body's wall a little into the larger body. Abutting walls lie like that once their
/// coordinates have been rounded. Cutting then leaves one wall instead of many thin cells. Walls
/// that are exactly coplanar stay.
/// @throws Cancelled.
Finding overlap_contacts(Bodies& bodies, double reach, const Progress& progress);

}  // namespace tomomesh::repair
