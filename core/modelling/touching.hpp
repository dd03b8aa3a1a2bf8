#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::modelling {

/// Once a region has been removed, the walls that met at it may touch in just an edge or a point.
/// Looks for such pinches in a box, and draws them apart as repair does. That rebuilds the surface,
/// so earlier `Vertex`, `Edge` and `Triangle` values become invalid.
/// @throws InputError, with the place, if a pinch stays; Cancelled.
std::vector<Finding> part_touching_walls(Surface& surface, const Box& box,
                                         const Progress& progress);

}  // namespace tomomesh::modelling
