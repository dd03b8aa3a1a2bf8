#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/blocks/block.hpp"

namespace tomomesh::condition {

/// Both are by vertex.
struct ClusterLimits {
    std::vector<float> spacings;  // between the vertices that stay; 0 where all are to stay
    std::vector<float> errors;    // from any old vertex to the new surface
};

/// Coarsens the dense walls of a block in one go, and far more cheaply than edge by edge. The free
/// vertices are gathered into Voronoi cells, and each cell becomes one vertex (Valette and Chassery
/// 2004). Cells are divided until the topology stays, and until the new triangles keep to the error
/// and neither fold nor cross.
///
/// Corners stay, and curves are coarsened along themselves. The other vertices are placed so that
/// the regions keep their volumes. The block is left as it is if few vertices would go, or if a
/// smooth body would lose area.
/// @throws Cancelled.
void cluster_vertices(blocks::Block& block, ClusterLimits limits, const Progress& progress);

}  // namespace tomomesh::condition
