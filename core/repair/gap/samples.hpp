#pragma once

#include "tomomesh/model/sources/image.hpp"
#include "tomomesh/repair/gap/retreat_field.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::repair {

/// The points of a grid, labelled by the cells that they lie in. Each cube of the grid is divided
/// into six tetrahedra round its rising diagonal (Kuhn 1960), and samples on one edge of those are
/// neighbours.
struct Samples {
    Grid grid;
    std::set<RegionId> cells;     // those that are sampled
    voxels::LabelVolume regions;  // as they were
    voxels::LabelVolume kept;     // the innermost sampled cell, after the retreat
    voxels::LabelVolume cores;    // the same, where that is thick enough to mesh

    Vec3 position(const voxels::Index3& sample) const {
        return grid.position(voxels::to_point(sample));
    }
};

/// Finds the regions. The outer samples may lie on cuts.
Samples sample_regions(const TriangleList& list, const Grid& grid, std::set<RegionId> cells,
                       const Progress& progress);

/// Labels the kept samples and the cores in the rows that are flagged, or in all if none is given.
void retreat(Samples& samples, const RetreatField& field, const std::vector<char>& rows,
             const Progress& progress);

/// Calls `visit(sample)` for the samples in a box round the segment that reaches this far.
void for_each_sample_near(const Samples& samples, const Bridge& bridge, double reach,
                          const std::function<void(const voxels::Index3&)>& visit);

}  // namespace tomomesh::repair
