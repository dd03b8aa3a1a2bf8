#pragma once

#include "tomomesh/model/sources/image.hpp"
#include "tomomesh/repair/gap/retreat_field.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::repair {

/// The points of a grid, labelled by the cells that they lie in. Each cube of the grid is divided
/// into six tetrahedra around the diagonal from its lowest corner to its highest (Kuhn 1960). Two
/// samples are neighbours if an edge of a tetrahedron joins them.
struct Samples {
    Grid grid;
    std::set<RegionId> cells;     // the cells that are sampled
    voxels::LabelVolume regions;  // each sample's region before the retreat
    voxels::LabelVolume kept;     // the innermost sampled cell, after the retreat
    voxels::LabelVolume cores;    // as `kept`, but only where the cell is thick enough to mesh

    Vec3 position(const voxels::Index3& sample) const {
        return grid.position(voxels::to_point(sample));
    }
};

/// Finds the region of each sample. The outermost samples may lie on cuts.
Samples sample_regions(const TriangleList& list, const Grid& grid, std::set<RegionId> cells,
                       const Progress& progress);

/// Fills in `kept` and `cores` for the rows that are flagged, or for all rows if `rows` is empty.
void retreat(Samples& samples, const RetreatField& field, const std::vector<char>& rows,
             const Progress& progress);

/// Calls `visit(sample)` for the samples in the bridge's bounding box, padded by `reach`.
void for_each_sample_near(const Samples& samples, const Bridge& bridge, double reach,
                          const std::function<void(const voxels::Index3&)>& visit);

}  // namespace tomomesh::repair
