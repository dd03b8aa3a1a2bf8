#pragma once

#include "tomomesh/analysis/curvature_tensor.hpp"
#include "tomomesh/edit/guard.hpp"

namespace tomomesh::condition {

/// The curvature tensor at each vertex, averaged with its neighbours' as often as `passes` says for
/// that vertex. Averaging spreads like heat: by half an edge times the root of the passes.
std::vector<analysis::CurvatureTensor> smoothed_curvature(const edit::Guard& guard,
                                                          const std::vector<long>& passes);

/// The curvature of the curve through a vertex, measured over a `window` to each side, so that the
/// steps of voxels average out.
double curve_curvature(const edit::Guard& guard, Vertex v, double window);

}  // namespace tomomesh::condition
