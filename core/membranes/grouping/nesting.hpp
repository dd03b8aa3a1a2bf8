#pragma once

#include "tomomesh/membranes/grouping/bodies.hpp"

namespace tomomesh::membranes {

/// Gives a body its whole wall, which holds its seeds and the inner points.
void complete_body(Body& body, std::vector<InnerPoint> inner, const ClosingBox& box, Memo& memo,
                   const Progress& progress);

/// Sorts the bodies, the outer ones first, and finds their parents. Then completes again the walls
/// that depend on others: a parent's must hold its children, and the inner wall of a double
/// membrane follows the outer one.
/// Precondition: each body is complete by itself.
void nest_bodies(std::vector<Body>& bodies, const ClosingBox& box, Memo& memo,
                 const Progress& progress);

}  // namespace tomomesh::membranes
