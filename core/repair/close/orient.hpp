#pragma once

#include <vector>

#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::repair {

/// Winds each patch between junctions the way that most of its area is wound. A flipped triangle
/// keeps its `front` and `back` values, so its regions change sides. That suits objects whose
/// inside is not yet known.
void orient_patches(Surface& surface, std::vector<Finding>& findings);

/// Reverses the winding of each piece whose volume is negative.
void face_outwards(Surface& surface);

}  // namespace tomomesh::repair
