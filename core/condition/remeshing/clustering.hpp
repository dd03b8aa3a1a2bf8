#pragma once

#include <optional>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::condition {

struct ClusterLimits {
    double spacing = 0;    // between the vertices that stay, where the shape allows it; 0 for all
    double max_error = 0;  // from any old vertex to the new surface
};

struct ClusterOptions {
    std::vector<ClusterLimits> pieces{};  // as `number_vertex_pieces` counts them
    SizeField local_size{};  // nothing is merged where it wishes for less than twice the spacing
};

/// Coarsens a dense surface in one go, and far more cheaply than edge by edge. The vertices are
/// gathered into Voronoi cells, and each cell becomes one vertex (Valette and Chassery 2004). Cells
/// are divided until each is a disc that meets each neighbour once, so that the topology stays (Eck
/// et al. 1995), and until the new triangles keep to the error and neither fold nor cross.
///
/// Vertices on junctions, rims, marker borders and marked creases stay. The others are placed so
/// that the new surface lies on the old one on average, which keeps volumes. The pieces keep their
/// numbers. Returns nothing if more than a third of the vertices of those to be coarsened would
/// stay.
/// @throws Cancelled.
std::optional<Surface> cluster_vertices(const Surface& surface, const ClusterOptions& options,
                                        const Progress& progress);

}  // namespace tomomesh::condition
