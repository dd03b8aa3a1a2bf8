#pragma once

#include "tomomesh/membranes/bending/seen_wall.hpp"

namespace tomomesh::membranes {

/// The cost of taking two seen walls as parts of one. A single spline is fitted to both. The cost
/// is the bending of its wall between them, beyond the range of curvatures that the seen walls have
/// themselves, plus a small term for the inferred area. A cost of 1 is the bending of a whole
/// sphere, which is the least that closing the two walls separately would add. The cost is infinite
/// if the spline does not connect the walls. If the walls face each other, a minor part of either
/// that turns away is ignored.
double join_cost(const SeenWall& first, const SeenWall& second, bool face_each_other);

}  // namespace tomomesh::membranes
