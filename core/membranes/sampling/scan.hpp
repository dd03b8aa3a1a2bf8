#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/voxels/label_volume.hpp"

// Scan conversion: from the places where rows of voxels pass through walls, to labels.

namespace tomomesh::membranes {

/// Where a row of voxels passes from one label into another.
struct RowCrossing {
    int j = 0;
    int k = 0;
    int voxel = 0;  // the first beyond the crossing
    RegionId from = outside;
    RegionId into = outside;
};

/// A run of voxels with its row, which may lie beyond any image.
struct PlacedRun {
    int j = 0;
    int k = 0;
    voxels::Run run{};
};

/// The box round the centres of the runs' voxels.
Box bounds_of(const std::vector<PlacedRun>& runs);

/// The runs between the crossings of each row, by rising k, j and voxel.
std::vector<PlacedRun> runs_between(std::vector<RowCrossing> crossings);

/// The runs between the crossings, as an image. Precondition: the crossings lie within the image.
voxels::LabelVolume fill_between(std::vector<RowCrossing> crossings, const voxels::Index3& size);

/// The interval of x in which a row lies no further than `margin` outside a box. If the row misses
/// the box, the interval's start is above its end.
std::pair<double, double> span_within(const Polytope& box, double margin, int j, int k);

/// Gives each voxel the region that holds its centre. Precondition: the walls are closed.
voxels::LabelVolume scan_convert(const TriangleList& walls, const voxels::Index3& size);

}  // namespace tomomesh::membranes
