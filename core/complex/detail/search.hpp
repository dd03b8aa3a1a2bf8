// Look-ups in the diagram. Each gives no_index for a simplex that is absent.
#pragma once

#include "diagram.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

/// Finds the simplex with these faces, where face i lacks vertex i. The simplex is in the coface
/// list of each of its faces, so the lists are walked in step, and the search ends with the
/// shortest list.
template <std::size_t K, class D>
Index find_by_faces(const D& diagram, const std::array<Index, K>& vertices,
                    const std::array<Index, K>& faces) {
    const auto& table = diagram.template table<K>();
    std::array<Index, K> at;
    for (std::size_t i = 0; i < K; ++i) {
        if (faces[i] == no_index) return no_index;
        at[i] = diagram.template node<K - 1>(faces[i]).head;
        if (at[i] == no_index) return no_index;
    }
    while (true) {
        for (std::size_t i = 0; i < K; ++i) {
            if (table.added_vertex(at[i]) == vertices[i]) return table.owner(at[i]);
            at[i] = table.next(at[i]);
            if (at[i] == no_index) return no_index;
        }
    }
}

/// The face of s that lacks `vertex`.
template <std::size_t K, class D>
Index step_down(const D& diagram, Index s, Index vertex) {
    const auto& node = diagram.template node<K>(s);
    const std::size_t position = position_of(node.vertices, vertex);
    return position < K ? node.face(position) : no_index;
}

template <std::size_t K, class D>
Index step_up(const D& diagram, Index s, Index vertex);

/// Does what `step_up` does when s has many cofaces. It also searches from the other faces of the
/// wanted simplex, which may have fewer.
template <std::size_t K, class D>
Index step_up_from_crowded(const D& diagram, Index s, Index vertex) {
    const auto& node = diagram.template node<K>(s);
    if (position_of(node.vertices, vertex) < K) return no_index;
    std::array<Index, K + 1> vertices;
    std::array<Index, K + 1> faces;
    for (std::size_t i = 0; i < K; ++i) {
        vertices[i] = node.vertices[i];
        faces[i] = step_up<K - 1>(diagram, node.face(i), vertex);
    }
    vertices[K] = vertex;
    faces[K] = s;
    return find_by_faces(diagram, vertices, faces);
}

/// The coface of s that adds `vertex`. Precondition: the vertex exists.
template <std::size_t K, class D>
Index step_up([[maybe_unused]] const D& diagram, [[maybe_unused]] Index s,
              [[maybe_unused]] Index vertex) {
    if constexpr (K == 0) {
        return vertex;
    } else if constexpr (K >= D::top) {
        return no_index;
    } else {
        constexpr int patience = 24;
        const auto& table = diagram.template table<K + 1>();
        int steps = 0;
        for (Index r = diagram.template node<K>(s).head; r != no_index; r = table.next(r)) {
            if (table.added_vertex(r) == vertex) return table.owner(r);
            if (++steps == patience) return step_up_from_crowded<K>(diagram, s, vertex);
        }
        return no_index;
    }
}

/// Steps up from s, of level K, by each of `vertices` from `First` on.
template <std::size_t K, std::size_t First = 0, class D, std::size_t N>
Index walk_up(const D& diagram, Index s, const std::array<Index, N>& vertices) {
    if constexpr (First == N) {
        return s;
    } else {
        if (s == no_index || vertices[First] == no_index) return no_index;
        return walk_up<K + 1, First + 1>(diagram, step_up<K>(diagram, s, vertices[First]),
                                         vertices);
    }
}

/// Steps down from s, of level K, by each of `vertices` from `First` on.
template <std::size_t K, std::size_t First = 0, class D, std::size_t N>
Index walk_down(const D& diagram, Index s, const std::array<Index, N>& vertices) {
    if constexpr (First == N) {
        return s;
    } else {
        if (s == no_index) return no_index;
        return walk_down<K - 1, First + 1>(diagram, step_down<K>(diagram, s, vertices[First]),
                                           vertices);
    }
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
