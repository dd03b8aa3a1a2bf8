#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::modelling {

/// Once a region has gone, the walls that met at it may touch in just an edge or a point. This
/// looks for such pinches in a box, and draws them apart as repair does. Handles then change.
/// @throws InputError, with the place, if a pinch stays; Cancelled.
std::vector<Finding> part_touching_walls(Surface& surface, const Box& box,
                                         const Progress& progress);

}  // namespace tomomesh::modelling
