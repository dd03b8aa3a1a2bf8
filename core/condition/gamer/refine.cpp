#include "tomomesh/condition/gamer/refine.hpp"

#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {

void refine(edit::Guard& guard, std::vector<char>& active) {
    const Surface& surface = guard.surface();
    std::vector<std::array<Vertex, 2>> edges;
    for (const Edge e : surface.all<2>()) {
        const auto ends = surface.vertices(e);
        if (active[ends[0].index()] != 0 && active[ends[1].index()] != 0) edges.push_back(ends);
    }
    std::vector<char> is_new(active.size());
    std::vector<std::array<Vertex, 2>> diagonals;
    for (const auto& ends : edges) {
        const Edge e = surface.find(ends);
        const std::vector<Vertex> apexes(surface.cover_vertices(e).begin(),
                                         surface.cover_vertices(e).end());
        Vertex added;
        if (!guard.split(e, midpoint(surface.position(ends[0]), surface.position(ends[1])), added))
            continue;
        is_new.resize(surface.index_bound<1>());
        active.resize(is_new.size());
        is_new[added.index()] = active[added.index()] = 1;
        for (const Vertex apex : apexes) {
            if (is_new[apex.index()] == 0) diagonals.push_back({added, apex});
        }
    }
    // The first split of a triangle joins a midpoint to the opposite corner. Flipping that edge
    // joins the other two midpoints instead, which gives the regular split into four.
    for (const auto& ends : diagonals) {
        const Edge e = surface.find(ends);
        if (std::ranges::all_of(surface.cover_vertices(e),
                                [&](Vertex w) { return is_new[w.index()] != 0; }))
            guard.flip(e);
    }
    guard.rebuild_index();
}

}  // namespace tomomesh::condition
