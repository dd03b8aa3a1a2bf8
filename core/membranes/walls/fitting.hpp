#pragma once

#include "tomomesh/membranes/walls/marking.hpp"

namespace tomomesh::membranes {

/// Laplacian smoothing straightens the borders of markers and the rims of sheets, and fairs the
/// inferred walls. Seen walls are smoothed tangentially, and projected onto the mid-surface.
/// A vertex whose move would make triangles cross or fold stays where it was, as do junctions and
/// the walls of provenance `other`.
/// Precondition: each point is a corner of some triangle.
void fit_walls(MarkedWalls& walls, const MidSurface& mid, Progress& progress);

}  // namespace tomomesh::membranes
