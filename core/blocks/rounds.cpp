#include "tomomesh/blocks/rounds.hpp"

#include <atomic>
#include <numeric>
#include <thread>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/blocks/cutting.hpp"

namespace tomomesh::blocks {
namespace {

/// The share of a stage's work that each round leaves to the later ones, roughly.
constexpr double share_left_by_round = 0.2;

/// Returns a load for each wanted vertex. A wall vertex that has a target size weighs about as much
/// as the number of vertices that will replace it. Every vertex weighs at least 1.
std::vector<Load> loads_of(const FlatMesh& mesh, const std::vector<char>& wanted) {
    std::vector<float> areas;
    const auto is_sized = [](const VertexState& state) {
        return state.is_pending && state.is_sized;
    };
    if (mesh.tets.empty() && std::ranges::any_of(mesh.states, is_sized)) {
        areas.resize(mesh.points.size());
        for (const FlatTriangle& triangle : mesh.triangles) {
            if (wanted[triangle.corners[0]] == 0) continue;
            const auto third = static_cast<float>(area(mesh.points_of(triangle.corners)) / 3);
            for (const std::uint32_t v : triangle.corners) areas[v] += third;
        }
    }
    std::vector<Load> loads;
    loads.reserve(static_cast<std::size_t>(std::ranges::count(wanted, 1)));
    for (std::size_t v = 0; v < wanted.size(); ++v) {
        if (wanted[v] == 0) continue;
        const VertexState& state = mesh.states[v];
        const double asked =
            areas.empty() || !state.is_sized ? 0 : areas[v] / state.size / state.size;
        loads.push_back({mesh.points[v], std::max(1.0, asked)});
    }
    return loads;
}

}  // namespace

void run_round(const std::vector<double>& weights, double bytes_per_weight, int round,
               Progress& progress, const std::function<void(std::size_t)>& task) {
    std::vector<std::size_t> order(weights.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater<>(), [&](std::size_t i) { return weights[i]; });
    std::erase_if(order, [&](std::size_t i) { return weights[i] == 0; });
    if (order.empty()) return;
    const double left = std::pow(share_left_by_round, round);
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<std::size_t> finished = 0;
    parallel_tasks(order.size(), bytes_per_weight * weights[order[0]], [&](std::size_t i) {
        progress.check();
        task(order[i]);
        const double share = static_cast<double>(++finished) / static_cast<double>(order.size());
        if (std::this_thread::get_id() == caller)
            progress.update(1 - left + share * left * (1 - share_left_by_round));
    });
}

void in_rounds(FlatMesh& mesh, const RoundPlan& plan, Progress& progress,
               const std::function<void(Block&)>& work) {
    for (int round = 0;; ++round) {
        const Wanted wanted = find_wanted(mesh, plan.window, plan.frees_neighbours);
        std::vector<Load> loads = loads_of(mesh, wanted.reachable);
        if (loads.empty()) return;
        const Partition partition(std::move(loads), plan.size, round, plan.window);
        Cutting cutting(mesh, wanted, partition);
        std::atomic<bool> goes_on = partition.size() > 1;
        run_round(cutting.free_counts(), plan.bytes_per_vertex, round, progress,
                  [&](std::size_t i) {
                      Block block = cutting.cut(i);
                      if (!block.mesh.points.empty()) work(block);
                      if (block.needs_another_round) goes_on = true;
                      cutting.hand_in(i, std::move(block));
                  });
        cutting.stitch(mesh);
        if (!goes_on) return;
    }
}

}  // namespace tomomesh::blocks
