#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh::membranes {

/// Covers points that lie on membranes with overlapping discs, each in the plane that fits the
/// points round it (Hoppe et al. 1992). A point that lies far from all others gets none. The
/// triangles have the label as their `back`.
TriangleList cover_with_discs(const std::vector<Vec3>& points, RegionId label,
                              const Progress& progress);

}  // namespace tomomesh::membranes
