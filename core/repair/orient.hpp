#pragma once

#include <vector>

#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh {

/// Winds each patch between junctions the way that most of its area is wound. The regions of a
/// triangle follow its winding, as suits objects whose inside is not yet known.
void orient_patches(Surface& surface, std::vector<Finding>& findings);

/// Removes flaps that hang from an edge which is whole without them. One that is large, or any if
/// `keep_all`, becomes a piece of its own instead.
void remove_fins(Surface& surface, bool keep_all, std::vector<Finding>& findings);

/// Reverses the winding of each piece whose volume is negative.
void face_outwards(Surface& surface);

}  // namespace tomomesh
