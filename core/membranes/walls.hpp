#pragma once

#include "tomomesh/membranes/membranes.hpp"
#include "tomomesh/membranes/naming.hpp"

namespace tomomesh {

/// Every voxel in its region.
struct FilledImage {
    LabelVolume volume;  // indices of `regions`; their count is added for a slab in a region
    std::vector<NumberedRegion> regions;
    std::optional<Polytope> box;  // beyond which walls do not count
};

/// Adds the regions, their walls in space, the markers of those and a report on them to `result`.
void make_walls(FilledImage filled, const Segmentation& segmentation, const MidSurface& mid,
                int smoothing, Extraction& result, Progress& progress);

}  // namespace tomomesh
