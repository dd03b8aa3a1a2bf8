#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/repair/bodies.hpp"

namespace tomomesh {

/// Where two bodies lie on each other within `reach` times their scale, as abutting walls do once
/// their coordinates have been rounded, presses the smaller one in a little. Cutting then leaves
/// one wall, and not a maze of slits and films. Walls that are exactly in one plane need no help,
/// and stay.
Finding press_contacts(Bodies& bodies, double reach, const Progress& progress);

}  // namespace tomomesh
