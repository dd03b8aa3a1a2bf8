#include "tomomesh/condition/gamer/coarsen.hpp"

#include "tomomesh/condition/gamer/structure_tensor.hpp"
#include "tomomesh/edit/shape.hpp"

namespace tomomesh::condition {
namespace {

/// The sine of 12 degrees. Removing a vertex leaves no smaller angle, unless a triangle at the
/// vertex was already as poor.
constexpr double least_coarsened_shape = 0.2;

void remove_vertex(edit::Guard& guard, Vertex v) {
    const Surface& surface = guard.surface();
    const double least = std::min(least_coarsened_shape, edit::worst_shape(surface, v));
    std::vector<std::pair<double, Vertex>> targets;
    for (const Vertex w : surface.cover_vertices(v))
        targets.emplace_back(edit::shape_after_collapse(surface, v, w, surface.position(w)), w);
    std::ranges::sort(targets, std::greater<>());
    for (const auto& [shape, target] : targets) {
        if (shape < least || guard.collapse(v, target, surface.position(target))) return;
    }
}

template <class Wanted>
void remove_where(edit::Guard& guard, const std::vector<char>& active, const Wanted& wanted) {
    for (const Vertex v : guard.surface().all<1>()) {
        if (active[v.index()] != 0 && wanted(v)) remove_vertex(guard, v);
    }
    edit::flip_edges(guard, active);
    guard.rebuild_index();
}

}  // namespace

void coarsen_dense(edit::Guard& guard, const std::vector<char>& active, double rate,
                   double weight) {
    const Surface& surface = guard.surface();
    // For each connected piece: the total length of its edges, and their number.
    std::vector<std::pair<double, double>> sums(guard.scales().pieces.size());
    for (const Edge e : surface.all<2>()) {
        auto& [sum, count] = sums[guard.piece(surface.vertices(e)[0])];
        sum += surface.length(e);
        ++count;
    }
    remove_where(guard, active, [&](Vertex v) {
        double longest = 0;
        for (const Edge e : surface.cofaces(v)) longest = std::max(longest, surface.length(e));
        const auto& [sum, count] = sums[guard.piece(v)];
        return std::pow(longest * count / sum, weight) < rate;
    });
}

void coarsen_flat(edit::Guard& guard, const std::vector<char>& active, double rate, double weight,
                  int rings) {
    const std::vector<StructureTensor> tensors = structure_tensors(guard.surface(), active, rings);
    remove_where(guard, active, [&](Vertex v) {
        const auto values = tensors[v.index()].eigenvalues();
        return values[0] > 0 && std::pow(values[1] / values[0], weight) < rate;
    });
}

}  // namespace tomomesh::condition
