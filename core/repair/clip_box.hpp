#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/repair/bodies.hpp"

namespace tomomesh::repair {

/// Adds the body beyond which nothing is kept, with a marker for each side. An empty box is fitted
/// round the other bodies.
void add_clip_box(Box box, double detail, Legend& legend, Bodies& bodies);

/// The same for a convex solid.
void add_clip_polytope(const Polytope& lamella, double detail, Legend& legend, Bodies& bodies);

}  // namespace tomomesh::repair
