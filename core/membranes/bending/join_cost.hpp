#pragma once

#include "tomomesh/membranes/bending/seen_wall.hpp"

namespace tomomesh::membranes {

/// What it costs to take two seen walls as parts of one. One spline is fitted to both, and the cost
/// is how much more its wall bends between them than either does itself, with a little for the
/// area that is inferred. A cost of 1 is the bending of a whole sphere, which is the least that
/// closing the two apart would add. It is infinite if the spline does not connect them.
/// Of two walls that face each other, a minor part that turns away is left out.
double join_cost(const SeenWall& first, const SeenWall& second, bool face_each_other);

}  // namespace tomomesh::membranes
