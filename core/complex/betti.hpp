// Betti numbers.
#pragma once

#include <algorithm>

#include "complex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {
namespace detail {

/// A discrete Morse matching between levels K - 1 and K, found by coreduction (Mrozek and Batko
/// 2009). A simplex with one face left is paired with that face, and both drop out. When no such
/// simplex exists, a face is set aside as *critical*. On a mesh, there are about as many critical
/// faces as holes. A *turn* is a face's position in the order of dropping out.
struct Matching {
    std::vector<Index> turn;      // by face; no_index if the face never took part
    std::vector<Index> partner;   // for each turn, the simplex paired then; no_index if critical
    std::vector<Index> critical;  // faces
};

/// Builds the matching between levels K - 1 and K. On entry, `taken` marks the faces that were
/// already paired with the level below. On return, it marks the paired simplices of level K.
template <std::size_t K, class D>
Matching match(const D& diagram, std::vector<bool>& taken) {
    const auto& faces = diagram.template table<K - 1>();
    const auto& simplices = diagram.template table<K>();
    Matching matching;
    matching.turn.assign(faces.nodes.size(), no_index);
    const auto is_left = [&](Index f) { return !taken[f] && matching.turn[f] == no_index; };

    std::vector<std::uint8_t> faces_left(simplices.nodes.size());
    std::vector<Index> ready;
    for (Index s = simplices.live_from(0); s != no_index; s = simplices.live_from(s + 1)) {
        for (std::size_t i = 0; i < K; ++i) {
            if (is_left(simplices.nodes[s].face(i))) ++faces_left[s];
        }
        if (faces_left[s] == 1) ready.push_back(s);
    }
    const auto drop = [&](Index face, Index partner) {
        matching.turn[face] = static_cast<Index>(matching.partner.size());
        matching.partner.push_back(partner);
        diagram.template for_each_relation_up<K - 1>(face, [&](Index s, std::size_t) {
            if (--faces_left[s] == 1) ready.push_back(s);
        });
    };

    std::vector<bool> paired(simplices.nodes.size());
    std::size_t done = 0;
    for (Index f = faces.live_from(0); f != no_index; f = faces.live_from(f + 1)) {
        for (; done < ready.size(); ++done) {
            const Index s = ready[done];
            if (faces_left[s] != 1) continue;
            std::size_t i = 0;
            while (!is_left(simplices.nodes[s].face(i))) ++i;
            paired[s] = true;
            drop(simplices.nodes[s].face(i), s);
        }
        if (!is_left(f)) continue;
        matching.critical.push_back(f);
        drop(f, no_index);
    }
    taken = std::move(paired);
    return matching;
}

/// The rank of the boundary map from the `critical` simplices of level K to the critical faces.
/// Each column is a heap of turns, in which equal entries cancel.
template <std::size_t K, class D>
std::size_t critical_rank(const D& diagram, const Matching& matching,
                          const std::vector<Index>& critical) {
    std::vector<Index> heap;
    const auto push = [&](Index turn) {
        heap.push_back(turn);
        std::push_heap(heap.begin(), heap.end());
    };
    const auto pop = [&] {
        std::pop_heap(heap.begin(), heap.end());
        const Index turn = heap.back();
        heap.pop_back();
        return turn;
    };
    const auto add_boundary = [&](Index s, Index before) {
        for (std::size_t i = 0; i < K; ++i) {
            const Index turn = matching.turn[diagram.template node<K>(s).face(i)];
            if (turn < before) push(turn);
        }
    };

    std::unordered_map<Index, std::vector<Index>> reduced;  // columns, by their latest turn
    for (const Index s : critical) {
        if (reduced.size() == matching.critical.size()) break;
        std::vector<Index> column;
        add_boundary(s, no_index);
        while (!heap.empty()) {
            const Index turn = pop();
            if (!heap.empty() && heap.front() == turn) {
                pop();
            } else if (matching.partner[turn] != no_index) {
                add_boundary(matching.partner[turn], turn);
            } else if (const auto pivot = reduced.find(turn); pivot != reduced.end()) {
                std::for_each(pivot->second.begin() + 1, pivot->second.end(), push);
            } else {
                column.push_back(turn);
            }
        }
        if (!column.empty()) reduced.try_emplace(column.front(), column);
    }
    return reduced.size();
}

}  // namespace detail

/// The Betti numbers over the field of two elements, by dimension: connected parts, then loops,
/// then voids, and so on. Exact for any complex; on meshes the time is close to linear.
template <class Traits>
std::array<std::size_t, Complex<Traits>::top_level> betti_numbers(const Complex<Traits>& complex) {
    constexpr std::size_t top = Complex<Traits>::top_level;
    const auto& diagram = detail::Access::diagram(complex);
    std::array<detail::Matching, top + 1> matchings;  // entry K has level K's critical simplices
    std::vector<bool> taken(complex.template index_bound<1>());
    for_each_level<2, top>(
        [&](auto level) { matchings[level - 1] = detail::match<level>(diagram, taken); });
    for (const Simplex<top> s : complex.template all<top>()) {
        if (!taken[s.index()]) matchings[top].critical.push_back(s.index());
    }

    std::array<std::size_t, top> betti{};
    for (std::size_t d = 0; d < top; ++d) betti[d] = matchings[d + 1].critical.size();
    // Each connected part has one critical vertex, so no critical edge has a boundary.
    for_each_level<3, top>([&](auto level) {
        const std::size_t rank =
            detail::critical_rank<level>(diagram, matchings[level - 1], matchings[level].critical);
        betti[level - 2] -= rank;
        betti[level - 1] -= rank;
    });
    return betti;
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
