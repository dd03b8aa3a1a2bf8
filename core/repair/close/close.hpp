#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/repair/bodies.hpp"
#include "tomomesh/repair/options.hpp"

namespace tomomesh::repair {

/// Turns objects as they were read into bodies, one for each piece: welds them, drops duplicate
/// triangles and fins, orients them, and caps or thickens what is open. `detail` is the scene's h,
/// of which tolerances are multiples. Markers for caps are added to the legend.
/// @throws Cancelled.
void close_objects(TriangleList objects, const RepairOptions& options, double detail,
                   Legend& legend, Bodies& bodies, std::vector<Finding>& findings,
                   const Progress& progress);

}  // namespace tomomesh::repair
