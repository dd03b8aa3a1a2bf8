#include "tomomesh/runner/large/windows.hpp"

#include <fmt/core.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/condition/remeshing/scales.hpp"
#include "tomomesh/voxels/block_walls.hpp"

namespace tomomesh::runner {
namespace {

using voxels::VoxelBox;

/// No edge is longer than this share of a tile, so that the seams of one round are well within the
/// windows of another.
constexpr double longest_edge_per_tile = 1.0 / 7;

/// What a window has left. Its file shows that the window is done.
struct WindowOutcome {
    std::size_t open_triangles = 0;
    std::size_t pending_vertices = 0;
    std::vector<Finding> findings{};

    static auto members(auto& self) {
        return std::tie(self.open_triangles, self.pending_vertices, self.findings);
    }
};

std::string outcome_file(int round, std::size_t window) {
    return fmt::format("window_{}.{}", window, round);
}

/// The share of all the work that is done before this round, roughly as it is in tissue.
double work_before(int round) {
    constexpr std::array cycles{0.0, 0.25, 0.55, 1.0};
    constexpr std::array<double, Tiling::rounds_in_cycle> rounds{0,    0.82, 0.91, 0.93,
                                                                 0.95, 0.97, 0.98, 0.99};
    if (round >= WindowMesher::planned_rounds) return 1;
    const auto cycle = static_cast<std::size_t>(round / Tiling::rounds_in_cycle);
    return std::lerp(cycles[cycle], cycles[cycle + 1],
                     rounds[static_cast<std::size_t>(round % Tiling::rounds_in_cycle)]);
}

}  // namespace

edit::WholeRegions measure_labels(const LargeLabels& labels) {
    // A line meets a wall twice for each run, and a wall's mean shadow is half its area (Cauchy).
    constexpr double faces_per_run = 4;
    const Vec3 spacing = labels.grid.spacing();
    edit::WholeRegions wholes;
    for (const auto& [label, count] : labels.counts) {
        wholes[label] = {static_cast<double>(count.voxels) * labels.grid.voxel_volume(),
                         faces_per_run * static_cast<double>(count.runs) * spacing.y * spacing.z};
    }
    return wholes;
}

WindowMesher::WindowMesher(const WorkFolder& folder, const LargeLabels& labels,
                           const Tiling& tiling, const Legend& legend, operations::FillPlan plan,
                           int smoothing)
    : folder_(folder),
      labels_(labels),
      tiling_(tiling),
      legend_(legend),
      tiles_(folder, tiling),
      plan_(std::move(plan)),
      wholes_(measure_labels(labels)),
      smoothing_(smoothing) {
    double longest = Box::infinity;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (tiling.all().high[axis] > 2)
            longest = std::min(longest,
                               longest_edge_per_tile * tiling.sides[axis] * tiling.spacing[axis]);
    }
    plan_.remeshing.longest_edge =
        std::min(longest, condition::longest_edge_in(labels.grid.bounds(), plan_.remeshing));
    plan_.filling.longest_edge = longest;
    plan_.filling.lattice = false;  // A lattice needs all the walls of its region.
}

blocks::FlatMesh WindowMesher::extract(const VoxelBox& window, Progress& progress) const {
    const LabelStore store = prepared_store(folder_, labels_.grid);
    const VoxelBox block = tiling_.voxels_of(window);
    const VoxelBox around =
        block.padded({voxels::block_halo, voxels::block_halo, voxels::block_halo})
            .within(store.whole());
    const Vec3& spacing = tiling_.spacing;
    voxels::BlockWalls walls =
        voxels::extract_block(store.read_with_changes(around), around, block, tiling_.image_size,
                              spacing, smoothing_, progress);
    blocks::FlatMesh mesh = blocks::flat_mesh_of(std::move(walls.triangles));
    condition::scale_to_voxels(mesh, {{{spacing.x, 0, 0}, {0, spacing.y, 0}, {0, 0, spacing.z}}},
                               plan_.remeshing);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < walls.is_own.size(); ++i) {
        if (walls.is_own[i] != 0) mesh.triangles[kept++] = mesh.triangles[i];
    }
    mesh.triangles.resize(kept);
    mesh.drop_unused_vertices();
    return mesh;
}

void WindowMesher::run_window(int round, std::size_t number, const VoxelBox& window,
                              Progress& progress) const {
    const int cycle = round / Tiling::rounds_in_cycle;
    const bool begins_stage = round % Tiling::rounds_in_cycle == 0 && round < planned_rounds;
    WindowOutcome outcome;
    if (!begins_stage && !tiles_.has_work(window, round))
        return store<WorkRecords>(folder_, outcome_file(round, number), outcome);

    operations::FillPlan plan = plan_;
    plan.remeshing.window = plan.filling.window = plan.improving.window = tiling_.inside(window);
    blocks::FlatMesh mesh =
        round == 0 ? extract(window, progress) : tiles_.read_window(window, round);
    if (cycle == 0) {
        condition::coarsen_dense_walls(mesh, legend_, plan.remeshing, progress);
    } else if (cycle == 1) {
        for (blocks::VertexState& state : mesh.states) {
            if (begins_stage) condition::mark_coarsened(state, plan.remeshing);
            state.is_pending = state.is_pending || begins_stage;
        }
        condition::remesh_pending(mesh, legend_, wholes_, plan.remeshing, progress);
    } else {
        if (begins_stage) tetra::open_regions(mesh, legend_);
        outcome.findings = operations::fill_and_improve(mesh, legend_, wholes_, plan, progress);
    }
    outcome.open_triangles = static_cast<std::size_t>(
        std::ranges::count_if(mesh.triangles, &blocks::FlatTriangle::is_open));
    for (std::size_t v = 0; v < mesh.points.size(); ++v)
        outcome.pending_vertices +=
            mesh.states[v].is_pending && window.contains(tiling_.tile_of(mesh.points[v])) ? 1U : 0U;
    for (Finding& finding : outcome.findings)
        finding.position.reset();  // it is in the tiles' frame
    tiles_.write_window(window, round, mesh);
    store<WorkRecords>(folder_, outcome_file(round, number), outcome);
    tiles_.drop_earlier(window, round);
}

void WindowMesher::run_share(int round, std::size_t share, std::size_t shares,
                             Progress& progress) const {
    const std::size_t earlier = round == 0 ? 0 : tiling_.windows(round - 1).size();
    for (std::size_t i = 0; i < earlier; ++i) {
        if (!folder_.has(outcome_file(round - 1, i)))
            throw InputError(fmt::format(
                "round {} of the blocks is not finished. Run all its shares first.", round));
    }
    const std::vector<VoxelBox> windows = tiling_.windows(round);
    for (std::size_t i = share; i < windows.size(); i += shares) {
        if (folder_.has(outcome_file(round, i))) continue;
        progress.update(std::lerp(work_before(round), work_before(round + 1),
                                  static_cast<double>(i) / static_cast<double>(windows.size())));
        Progress quiet(&progress);
        run_window(round, i, windows[i], quiet);
        release_free_memory();
    }
}

int WindowMesher::run_all(std::vector<Finding>& findings, Progress& progress) const {
    std::vector<std::pair<std::size_t, std::size_t>>
        left;  // by round: open triangles and pending vertices
    for (int round = 0;; ++round) {
        run_share(round, 0, 1, progress);
        auto& [open, pending] = left.emplace_back();
        const std::size_t windows = tiling_.windows(round).size();
        for (std::size_t i = 0; i < windows; ++i) {
            WindowOutcome outcome;
            load<WorkRecords>(folder_, outcome_file(round, i), outcome);
            open += outcome.open_triangles;
            pending += outcome.pending_vertices;
            std::ranges::copy(outcome.findings, std::back_inserter(findings));
        }
        if (round + 1 < planned_rounds) continue;
        const auto& [open_before, pending_before] = left[left.size() - 1 - Tiling::rounds_in_cycle];
        if (open == 0 && (pending == 0 || (open_before == 0 && pending >= pending_before)))
            return round + 1;
        if (open > 0 && open == open_before)
            throw InternalError(
                "TetGen left a gap between the blocks. Try another --memory or --edge-length.");
    }
}

}  // namespace tomomesh::runner
