#pragma once

#include <vector>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"
#include "tomomesh/model/volume_mesh.hpp"

namespace tomomesh::analysis {

/// Returns one finding for each connected cluster of defects. The kinds are "crossing", "hole",
/// "non_manifold_edge", "pinched_vertex", "mixed_winding", "degenerate_triangle" and
/// "doubled_point". A junction or rim at which the regions fit together is not a defect.
/// @throws Cancelled.
std::vector<Finding> find_defects(const Surface& surface, Progress& progress);

/// One finding for each place, of the kinds "inverted_tetrahedron" and "crowded_face".
std::vector<Finding> find_defects(const VolumeMesh& volume);

}  // namespace tomomesh::analysis
