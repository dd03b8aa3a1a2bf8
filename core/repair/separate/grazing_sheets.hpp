#pragma once

#include "tomomesh/model/lists.hpp"

namespace tomomesh::repair {

/// Drops each triangle of a sheet that lies flat against another triangle, along an edge which the
/// two do not share. Merging the points along a cut can leave such triangles, and no tetrahedron
/// fits between the two.
void drop_grazing_sheets(TriangleList& walls, std::vector<Finding>& findings);

}  // namespace tomomesh::repair
