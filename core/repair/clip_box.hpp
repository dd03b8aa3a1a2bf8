#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/repair/bodies.hpp"

namespace tomomesh::repair {

/// Adds a box as a body, outside which nothing is kept, with a marker for each side. If `box` is
/// empty, a box is fitted around the other bodies.
void add_clip_box(Box box, double detail, Legend& legend, Bodies& bodies);

/// As `add_clip_box`, for any convex solid.
void add_clip_polytope(const Polytope& lamella, double detail, Legend& legend, Bodies& bodies);

}  // namespace tomomesh::repair
