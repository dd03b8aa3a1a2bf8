// Bulk construction.
#pragma once

#include <algorithm>
#include <span>

#include "edit.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

template <class D>
void add_numbered_vertices(D& diagram, std::size_t count) {
    using Key = typename D::Key;
    if (count == 0) return;
    if (count - 1 > static_cast<std::uint64_t>(std::numeric_limits<Key>::max())) {
        throw std::length_error("the key type cannot count " + std::to_string(count) + " vertices");
    }
    diagram.template table<1>().make_room(count);
    diagram.keys().widen(count);
    for (std::size_t v = 0; v < count; ++v) diagram.add_vertex(static_cast<Key>(v));
    diagram.restart_keys(static_cast<Key>(count - 1));
}

template <class Table>
void expect(Table& table, std::size_t count) {
    table.make_room(count < Table::max_size ? count : Table::max_size);
}

/// Adds the vertices and the simplices of level K. The simplices get only their vertices, and
/// `connect_simplices` adds their faces later.
template <class D, std::size_t K>
void list_simplices(D& diagram, std::size_t vertex_count,
                    std::span<const std::array<typename D::Key, K>> simplices) {
    static_assert(K >= 1 && K <= D::top, "these names are empty, or too long for the complex");
    add_numbered_vertices(diagram, vertex_count);
    // The tables are reserved up front, since growing step by step would touch each page about
    // three times. The margin of a sixteenth allows for the boundary, and lets the first edits
    // proceed without copying.
    [[maybe_unused]] const auto with_margin = [](std::size_t count) { return count + count / 16; };
    if constexpr (K >= 2) expect(diagram.template table<K>(), with_margin(simplices.size()));
    // By Euler's formula, a body has about as many edges as tetrahedra and vertices together.
    if constexpr (K == 4)
        expect(diagram.template table<2>(), with_margin(simplices.size() + vertex_count));
    // In a manifold, two simplices share each face.
    if constexpr (K >= 3)
        expect(diagram.template table<K - 1>(), with_margin(K * simplices.size()) / 2);
    for (std::size_t s = 0; s < simplices.size(); ++s) {
        const auto name = sorted(simplices[s]);
        std::array<Index, K> vertices;
        for (std::size_t i = 0; i < K; ++i) {
            const bool repeated = i > 0 && name[i - 1] == name[i];
            if (repeated || static_cast<std::uint64_t>(name[i]) >= vertex_count) {
                throw std::invalid_argument(
                    "simplex " + std::to_string(s) + " has key " + std::to_string(name[i]) +
                    (repeated ? " twice"
                              : ", but there are " + std::to_string(vertex_count) + " vertices"));
            }
            vertices[i] = static_cast<Index>(std::make_unsigned_t<typename D::Key>(name[i]));
        }
        if constexpr (K >= 2) {
            auto& table = diagram.template table<K>();
            table.make_room(1);
            table.nodes[table.allocate()].vertices = vertices;
        }
    }
}

/// A hash table of the simplices that have the same first vertex, keyed by their other vertices.
/// Few simplices share a first vertex, so the table stays in the cache.
template <class Table>
class Siblings {
public:
    explicit Siblings(Table& table) : table_(table) {}

    /// Empties the table for the next first vertex, which has at most `count` simplices.
    void restart(std::size_t count) {
        mask_ = std::bit_ceil(4 * count) - 1;
        slots_.assign(mask_ + 1, no_index);
    }

    /// The slot for the simplex with these vertices. If the simplex is absent, the slot holds
    /// no_index, and the caller must store the new index in it.
    template <std::size_t K>
    Index& slot_of(const std::array<Index, K>& vertices) {
        std::uint64_t hash = 0;
        for (std::size_t i = 1; i < K; ++i) hash = (hash + vertices[i]) * 0x9e3779b97f4a7c15ULL;
        for (std::size_t at = hash >> 32U;; ++at) {
            Index& slot = slots_[at & mask_];
            if (slot == no_index) return slot;
            Index difference = 0;
            for (std::size_t i = 1; i < K; ++i)
                difference |= table_.nodes[slot].vertices[i] ^ vertices[i];
            if (difference == 0) return slot;
        }
    }

private:
    Table& table_;
    std::vector<Index> slots_;
    std::size_t mask_ = 0;
};

/// Gives the simplices of level K their faces, and adds each new face with only its vertices set. A
/// face's first vertex is either the first or the second vertex of its simplex. The faces are
/// therefore found vertex by vertex, along two linked lists: the simplices that have the vertex
/// first, and those that have it second. The lists borrow `next[0]` and `next[1]` of each simplex.
template <std::size_t K, class D>
void derive_faces(D& diagram) {
    struct Chains {
        std::array<Index, 2> heads{no_index, no_index};
        std::size_t faces = 0;
    };
    auto& nodes = diagram.template table<K>().nodes;
    auto& below = diagram.template table<K - 1>();
    std::vector<Chains> chains(diagram.template table<1>().size());
    for (auto s = static_cast<Index>(nodes.size()); s-- > 0;) {
        for (std::size_t i = 0; i < 2; ++i) {
            Chains& own = chains[nodes[s].vertices[i]];
            nodes[s].next[i] = std::exchange(own.heads[i], s);
            own.faces += i == 0 ? K - 1 : 1;
        }
    }
    Siblings siblings(below);
    const auto find_face = [&](Index s, std::size_t position) {
        const auto vertices = without(nodes[s].vertices, position);
        Index& face = siblings.slot_of(vertices);
        if (face == no_index) {
            below.make_room(1);
            face = below.allocate();
            below.nodes[face].vertices = vertices;
        }
        nodes[s].faces[position] = face;
    };
    for (const Chains& own : chains) {
        siblings.restart(own.faces);
        for (Index s = own.heads[0]; s != no_index; s = nodes[s].next[0])
            for_each_level<1, K - 1>([&](auto position) { find_face(s, position); });
        for (Index s = own.heads[1]; s != no_index; s = nodes[s].next[1]) find_face(s, 0);
    }
}

/// Completes a diagram after `list_simplices`.
template <std::size_t K, class D>
void connect_simplices(D& diagram) {
    for_each_level<3, K>([&](auto level) { derive_faces<K + 3 - level>(diagram); });
    bool has_repeats = false;
    for_each_level<2, K>([&](auto level) {
        auto& table = diagram.template table<level>();
        for (Index s = 0; s < table.nodes.size(); ++s) {
            if constexpr (level == K) {
                std::array<Index, K> faces;
                for (std::size_t i = 0; i < K; ++i) faces[i] = table.nodes[s].face(i);
                if (find_by_faces(diagram, table.nodes[s].vertices, faces) != no_index) {
                    table.release(s);
                    has_repeats = true;
                    continue;
                }
            }
            diagram.template link<level>(s);
        }
    });
    if (has_repeats) compact(diagram);
    for_each_level<2, K>([&](auto level) {
        auto& table = diagram.template table<level>();
        if (table.nodes.capacity() - table.size() > table.size() / 8) table.truncate(table.size());
    });
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
