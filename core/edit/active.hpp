#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/selection.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::edit {

/// For each vertex index, whether it belongs to a selected simplex. With no selection, all do.
/// @throws InputError if the selection holds no part of the surface.
std::vector<char> active_vertices(const Surface& surface, const Selection& selection);

/// An edge to be edited. It is stored as its two vertices, whose handles survive most nearby edits.
struct EdgeCandidate {
    std::array<Vertex, 2> ends;
    int rank = 0;
};

/// The edges between active vertices for which `rank_of(edge)` gives a rank, the lowest first.
template <class Rank>
std::vector<EdgeCandidate> find_edges(const Surface& surface, const std::vector<char>& active,
                                      const Rank& rank_of) {
    constexpr std::size_t edges_per_task = 2048;  // each takes little time
    auto edges = parallel_collect<EdgeCandidate>(
        surface.index_bound<2>(),
        [&](std::size_t i, auto& found) {
            const Edge e = surface.at_index<2>(i);
            if (!e) return;
            const auto ends = surface.vertices(e);
            if (active[ends[0].index()] == 0 || active[ends[1].index()] == 0) return;
            if (const std::optional<int> rank = rank_of(e)) found.push_back({ends, *rank});
        },
        edges_per_task);
    std::ranges::stable_sort(edges, {}, &EdgeCandidate::rank);
    return edges;
}

}  // namespace tomomesh::edit
