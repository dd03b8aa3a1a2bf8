#pragma once

#include "tomomesh/membranes/marking.hpp"

namespace tomomesh {

/// Straightens the borders of markers and the rims of sheets, fairs the inferred walls, and draws
/// the seen ones onto the mid-surface. A vertex whose move would make triangles cross or fold stays
/// where it was, as do junctions and the walls of provenance `other`.
/// Precondition: no index is free, and each provenance has its own marker.
void settle_walls(Surface& walls, const std::vector<Provenance>& provenance, const MidSurface& mid,
                  Progress& progress);

}  // namespace tomomesh
