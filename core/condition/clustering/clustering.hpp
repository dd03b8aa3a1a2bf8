#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/blocks/block.hpp"

namespace tomomesh::condition {

/// How far clustering may coarsen. Each list has one entry for each vertex of the block.
struct ClusterLimits {
    std::vector<float> spacings;  // the wanted distance between new vertices; 0 keeps the vertex
    std::vector<float> errors;    // the distance allowed from the old vertex to the new surface
};

/// Coarsens the dense walls of a block in one step, which is far cheaper than collapsing edge by
/// edge. The free vertices are gathered into Voronoi cells, and each cell becomes one vertex
/// (Valette and Chassery 2004). Cells are divided until the topology is preserved, and until the
/// new triangles are within the allowed error and neither fold nor cross.
///
/// Corners stay, and curves are coarsened along themselves. The other vertices are placed so that
/// the regions keep their volumes. The block is left as it is if few vertices would go, or if a
/// smooth body would lose area.
/// @throws Cancelled.
void cluster_vertices(blocks::Block& block, ClusterLimits limits, const Progress& progress);

}  // namespace tomomesh::condition
