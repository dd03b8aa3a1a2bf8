#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh {

/// Where walls touch only in a vertex or along an edge, gives each its own points and draws them
/// apart by at most `reach`, unless that would make triangles cross. Junctions stay.
void separate_pinches(Surface& surface, double reach, std::vector<Finding>& findings,
                      const Progress& progress);

}  // namespace tomomesh
