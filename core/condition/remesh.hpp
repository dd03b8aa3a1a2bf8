#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/edit/guard.hpp"
#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/model/selection.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::condition {

struct RemeshOptions {
    double edge_length = 0;   // 0: follow the curvature
    double tolerance = 0;     // 0: about the detail of each piece
    bool follow_gaps = true;  // finer where a meshed region is thin
    bool curved = false;      // for second-order elements: it is their volume that is kept
    SizeField local_size{};
    double tolerance_share = 1;  // how much of the tolerance, given or not, is used
};

/// How far remeshing may move a piece. No tolerance is so wide that it would take a piece's shape.
double tolerance_for(const analysis::PieceScale& piece, const RemeshOptions& options);

/// Splits, collapses, flips and relaxes towards well-shaped triangles of graded size (Botsch and
/// Kobbelt 2004; Dunyach et al. 2013), smoothing away what is finer than they are. Adds no
/// crossing; keeps topology, markers, creases and each region's volume. All lengths come from each
/// connected piece itself. Unless a size or a tolerance is given, a smooth body also keeps its
/// area. Returns the tolerance that each vertex has had, by its index.
/// @throws InputError if the sizes ask for more triangles than memory holds.
/// @throws Cancelled, leaving the surface valid.
std::vector<double> remesh(Surface& surface, const Legend& legend, const Selection& selection,
                           const RemeshOptions& options, Progress& progress);

}  // namespace tomomesh::condition
