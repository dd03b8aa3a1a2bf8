#pragma once

#include "tomomesh/repair/bodies.hpp"

namespace tomomesh::repair {

/// A septum is a sheet that spans a body. Rays cast from a septum's rim tell whether every part of
/// the rim either stops just short of a wall or lies beyond it. If so, the septum gets a skirt: a
/// strip of triangles that continues it through the wall. Cutting then closes the gap.
void add_skirts(Bodies& bodies, double detail, const Legend& legend,
                std::vector<Finding>& findings);

}  // namespace tomomesh::repair
