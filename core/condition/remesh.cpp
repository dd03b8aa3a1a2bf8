#include "tomomesh/condition/remesh.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/blocks/rounds.hpp"
#include "tomomesh/condition/clustering/clustering.hpp"
#include "tomomesh/condition/remeshing/remesher.hpp"
#include "tomomesh/condition/remeshing/scales.hpp"
#include "tomomesh/condition/remeshing/sizing.hpp"

namespace tomomesh::condition {
namespace {

/// The spacing of clusters, in tolerances. At this spacing, a sphere with a radius of three
/// tolerances stays within the error allowed for clustering. The spacing is also kept finer than
/// any size that is asked for.
constexpr double cluster_spacing = 2.2;
constexpr double cluster_spacing_per_size = 0.6;

/// Clustering does not see the gap between cells, so its error is held to this share of the gap.
constexpr double cluster_error_per_gap = 0.12;

// The sizes of blocks, in vertices. The smallest block takes a tenth of a second, and its seams a
// fifth of that time.
constexpr blocks::BlockSize clustering_block{20'000, 120'000};
constexpr blocks::BlockSize remeshing_block{2500, 30'000};

constexpr double bytes_to_cluster = 400;  // for each vertex, as is the next
constexpr double bytes_to_remesh = 1200;

void restore_gaps(blocks::FlatMesh& mesh, const Progress& progress) {
    Surface surface = blocks::surface_of(mesh, mesh.points.size());
    std::vector<char> frozen(mesh.states.size());
    std::ranges::transform(mesh.states, frozen.begin(),
                           [](const auto& state) { return state.is_fixed; });
    edit::Guard guard(surface, {mesh.states, frozen, Box::everything(), edit::Guard::no_tolerance},
                      progress);
    edit::restore_clearance(guard, mesh.clearance, progress);
    for (const Vertex v : surface.all<1>()) mesh.points[v.index()] = surface.position(v);
}

}  // namespace

void coarsen_dense_walls(blocks::FlatMesh& mesh, const Legend& legend, const RemeshOptions& options,
                         Progress& progress) {
    const double finest_asked = finest_size_asked(legend, options);
    const double largest_error =
        options.clearance ? cluster_error_per_gap * options.clearance.gap : Box::infinity;
    const std::set<MarkerId> kept = edit::kept_markers(legend);
    const auto cluster = [&](blocks::Block& block) {
        ClusterLimits limits;
        for (std::uint32_t v = 0; v < block.mesh.points.size(); ++v) {
            const blocks::VertexState& state = block.mesh.states[v];
            double size = std::min<double>(finest_asked, state.largest);
            if (options.local_size && block.is_free(v))
                size = std::min(size, options.local_size(block.mesh.points[v]));
            const double spacing =
                std::min(cluster_spacing * state.tolerance, cluster_spacing_per_size * size);
            limits.spacings.push_back(spacing > state.edge ? static_cast<float>(spacing) : 0);
            limits.errors.push_back(
                static_cast<float>(std::min(cluster_error * state.tolerance, largest_error)));
        }
        for (const blocks::FlatTriangle& triangle : block.mesh.triangles) {
            if (!kept.contains(triangle.wall.marker)) continue;
            for (const std::uint32_t v : triangle.corners) limits.spacings[v] = 0;
        }
        cluster_vertices(block, std::move(limits), progress);
    };
    blocks::in_rounds(mesh, {clustering_block, bytes_to_cluster, false, options.window}, progress,
                      cluster);
    mesh.drop_unused_vertices();
}

void coarsen_voxel_walls(TriangleList& walls, const VoxelSteps& voxel, const Legend& legend,
                         const RemeshOptions& options, Progress& progress) {
    progress.begin("Coarsening");
    blocks::FlatMesh mesh = blocks::flat_mesh_of(std::exchange(walls, {}));
    scale_to_voxels(mesh, voxel, options);
    coarsen_dense_walls(mesh, legend, options, progress);
    walls.points = std::move(mesh.points);
    for (const blocks::FlatTriangle& triangle : mesh.triangles)
        walls.add(triangle.corners, triangle.wall);
}

void remesh_pending(blocks::FlatMesh& mesh, const Legend& legend, const edit::WholeRegions& wholes,
                    const RemeshOptions& options, Progress& progress) {
    blocks::in_rounds(mesh, {remeshing_block, bytes_to_remesh, true, options.window}, progress,
                      [&](blocks::Block& block) {
                          remesh_block(block, legend, wholes, options, 2 * remeshing_block.least,
                                       progress);
                      });
    mesh.drop_unused_vertices();
}

blocks::FlatMesh remesh(Surface& surface, const std::optional<VoxelSteps>& voxel,
                        const Legend& legend, const Selection& selection,
                        const edit::WholeRegions& wholes, const RemeshOptions& options,
                        Progress& progress) {
    if (surface.empty()) return {};
    progress.begin("Remeshing");
    blocks::FlatMesh mesh = prepare_for_remeshing(surface, voxel, selection, options);
    Progress quiet(&progress);
    coarsen_dense_walls(mesh, legend, options, quiet);
    for (blocks::VertexState& state : mesh.states) state.is_pending = !state.is_fixed;
    if (options.clearance) {
        mesh.clearance = options.clearance;
        restore_gaps(mesh, progress);
        scale_to_gaps(mesh);
    }
    remesh_pending(mesh, legend, wholes, options, progress);
    if (options.clearance) restore_gaps(mesh, progress);
    return mesh;
}

}  // namespace tomomesh::condition
