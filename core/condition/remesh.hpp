#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/model/selection.hpp"

namespace tomomesh::condition {

struct RemeshOptions {
    double edge_length = 0;   // 0: follow the curvature
    double tolerance = 0;     // 0: about the detail of each piece
    bool follow_gaps = true;  // finer where a meshed region is thin, or has a neck
    bool curved = false;      // for second-order elements: it is their volume that is kept
    SizeField local_size{};
    double tolerance_share = 1;  // how much of the tolerance, given or not, is used

    edit::Clearance clearance{};
    SizeField detail{};  // in place of the step between voxels, if the samples were not even

    bool is_coarsened = false;  // by `coarsen_voxel_walls`

    /// For a mesh that is too large to hold at once: the part to work on, and the longest edge of
    /// the whole mesh. A longest edge of zero is taken from the extent of the part that is there.
    Box window = Box::everything();
    double longest_edge = 0;
};

/// Coarsens the pending vertices by clustering, where they are far denser than their tolerance and
/// the sizes need. Keeps topology, markers, creases and volumes, and adds no crossing.
/// @throws Cancelled, leaving the mesh valid.
void coarsen_dense_walls(blocks::FlatMesh& mesh, const Legend& legend, const RemeshOptions& options,
                         Progress& progress);

/// `coarsen_dense_walls` for all walls of a label image, while they are still a list.
void coarsen_voxel_walls(TriangleList& walls, const VoxelSteps& voxel, const Legend& legend,
                         const RemeshOptions& options, Progress& progress);

/// Splits, collapses, flips and relaxes towards well-shaped triangles of graded size (Botsch and
/// Kobbelt 2004; Dunyach et al. 2013) at the pending vertices, smoothing away what is finer than
/// they are. Adds no crossing; keeps topology, markers, creases and the volume of each of the
/// `wholes`. A smooth body also keeps its area.
/// @throws InputError if the sizes ask for more triangles than memory holds.
/// @throws Cancelled, leaving the mesh valid.
void remesh_pending(blocks::FlatMesh& mesh, const Legend& legend, const edit::WholeRegions& wholes,
                    const RemeshOptions& options, Progress& progress);

/// Coarsens and remeshes the selected part of a surface, or all of it. All lengths come from each
/// connected piece itself or, if they are given, from the voxels that it was extracted from.
/// The surface itself only gets its features marked.
blocks::FlatMesh remesh(Surface& surface, const std::optional<VoxelSteps>& voxel,
                        const Legend& legend, const Selection& selection,
                        const edit::WholeRegions& wholes, const RemeshOptions& options,
                        Progress& progress);

}  // namespace tomomesh::condition
