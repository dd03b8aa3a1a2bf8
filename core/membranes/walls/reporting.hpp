#pragma once

#include "tomomesh/membranes/walls/walls.hpp"

namespace tomomesh::membranes {

/// Finds how far each compartment can be trusted, and says which sheets stay.
void report_compartments(const MarkedWalls& walls, const FilledImage& filled, const MidSurface& mid,
                         Closing& closing);

/// Places each piece of membrane that became no wall, the largest first.
void report_unused(const MarkedWalls& walls, const FilledImage& filled,
                   const Segmentation& segmentation, const MidSurface& mid,
                   voxels::Extraction& result);

}  // namespace tomomesh::membranes
