#pragma once

#include "tomomesh/repair/bodies.hpp"

namespace tomomesh {

/// Finds the septa whose whole rim stops just short of a wall or lies beyond it, and gives each a
/// skirt that goes on in its own direction through that wall. Cutting then closes the gap.
void add_skirts(Bodies& bodies, double detail, const Legend& legend,
                std::vector<Finding>& findings);

}  // namespace tomomesh
