#pragma once

#include "tomomesh/membranes/membranes.hpp"
#include "tomomesh/membranes/painting/naming.hpp"
#include "tomomesh/membranes/walls/marking.hpp"

namespace tomomesh::membranes {

/// Every voxel of the working image in its region.
struct FilledImage {
    /// Indices of `regions`. Their count is added for a slab in a region.
    voxels::LabelVolume volume;
    Grid grid;
    std::vector<NumberedRegion> regions;
    Polytope box;  // beyond which walls do not count; it may have no sides
    Vec3 beam;     // zero if there is no missing wedge
    Ends ends = Ends::round;

    /// The region that has this label, or in which a slab with this label lies.
    const NumberedRegion& region(RegionId label) const {
        return regions[static_cast<std::size_t>(label) % regions.size()];
    }
};

/// Extracts the walls between the regions, marks them by provenance and, unless `smoothing` is 0,
/// fits them to the mid-surface. Adds the regions, the walls in space, their markers and a report
/// on them to `closing`. The walls do not cross.
void make_walls(const FilledImage& filled, const Segmentation& segmentation, const MidSurface& mid,
                int smoothing, Closing& closing, Memo& memo, const Progress& progress);

}  // namespace tomomesh::membranes
