#pragma once

#include "tomomesh/contours/contour_stack.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh::contours {

/// Adds a band of triangles between two open contours on successive sections, if each is the
/// other's nearest contour. The band is tiled greedily, by the shorter diagonal.
/// Returns the number of contours that found no partner.
std::size_t add_sheets(ContourStack stack, const Wall& wall, TriangleList& list);

}  // namespace tomomesh::contours
