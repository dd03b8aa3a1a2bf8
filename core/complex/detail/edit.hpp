// Edits that span several levels: insertion with all faces, pruning and compaction.
#pragma once

#include "search.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

/// Inserts one simplex. The insertion first finds which faces are missing and makes room for them,
/// so any exception comes before the first change.
template <class D, std::size_t K>
class Insertion {
public:
    using Key = typename D::Key;

    /// `name` is sorted, and `vertices` has the vertex of each key, or no_index.
    static Index run(D& diagram, const std::array<Key, K>& name,
                     const std::array<Index, K>& vertices) {
        for (std::size_t i = 1; i < K; ++i) {
            if (name[i - 1] == name[i]) throw_repeated(name[i]);
        }
        Insertion insertion(diagram);
        insertion.find_vertices(name, vertices);
        for_each_level<2, K>([&](auto level) { insertion.template find_faces<level>(); });
        for (std::size_t i = 0; i < K; ++i) {
            if (vertices[i] == no_index) insertion.found_[1U << i] = diagram.add_vertex(name[i]);
        }
        for_each_level<2, K>([&](auto level) { insertion.template add_faces<level>(); });
        return insertion.found_.back();
    }

private:
    explicit Insertion(D& diagram) : diagram_(diagram) {}

    [[noreturn]] static void throw_repeated(Key key) {
        throw std::invalid_argument("key " + std::to_string(key) + " is repeated in a name");
    }

    void find_vertices(const std::array<Key, K>& name, const std::array<Index, K>& vertices) {
        auto& table = diagram_.template table<1>();
        std::size_t missing = 0;
        for (std::size_t i = 0; i < K; ++i) {
            found_[1U << i] = vertices[i];
            if (vertices[i] != no_index) continue;
            table.make_room(++missing);
            diagram_.keys().prepare(name[i], table.size());
        }
    }

    template <std::size_t L>
    void find_faces() {
        std::size_t missing = 0;
        for_each_subset<L>([&](Index& s, const auto& vertices, const auto& faces) {
            s = find_by_faces(diagram_, vertices, faces);
            missing += s == no_index;
        });
        diagram_.template table<L>().make_room(missing);
    }

    template <std::size_t L>
    void add_faces() {
        for_each_subset<L>([&](Index& s, const auto& vertices, const auto& faces) {
            if (s == no_index) s = diagram_.add(vertices, faces);
        });
    }

    template <std::size_t L, class Visit>
    void for_each_subset(Visit visit) {
        for (const Subset<L>& subset : subsets<K, L>) {
            std::array<Index, L> vertices;
            std::array<Index, L> faces;
            for (std::size_t i = 0; i < L; ++i) {
                const std::uint32_t bit = 1U << subset.positions[i];
                vertices[i] = found_[bit];
                faces[i] = found_[subset.mask ^ bit];
            }
            visit(found_[subset.mask], vertices, faces);
        }
    }

    D& diagram_;
    std::array<Index, std::size_t{1} << K> found_;  // the face for each set of positions
};

/// Removes s and all simplices that contain it. Then removes each of their faces, from level Lowest
/// up, that is left with no coface.
template <std::size_t K, std::size_t Lowest, class D>
void prune(D& diagram, Index s) {
    const auto& table = diagram.template table<K>();
    if constexpr (K < D::top) {
        // Pruning the last coface also removes s, unless the level of s is below Lowest.
        while (table.is_live(s) && table.nodes[s].head != no_index) {
            prune<K + 1, Lowest>(diagram,
                                 diagram.template table<K + 1>().owner(table.nodes[s].head));
        }
        if (!table.is_live(s)) return;
    }
    [[maybe_unused]] const auto node = table.nodes[s];
    diagram.template remove<K>(s);
    if constexpr (K > Lowest) {
        for (std::size_t i = 0; i < K; ++i) {
            if (diagram.template node<K - 1>(node.face(i)).head == no_index) {
                prune<K - 1, Lowest>(diagram, node.face(i));
            }
        }
    }
}

/// Closes the gaps in every level, and returns each level's new index for each old one.
template <class D>
std::array<std::vector<Index>, D::top + 1> compact(D& diagram) {
    std::array<std::vector<Index>, D::top + 1> moved;
    moved[0] = {0};
    for_each_level<1, D::top>([&](auto level) {
        const auto& table = diagram.template table<level>();
        moved[level].assign(table.nodes.size(), no_index);
        Index count = 0;
        for (Index s = table.live_from(0); s != no_index; s = table.live_from(s + 1)) {
            moved[level][s] = count++;
        }
    });
    for_each_level<1, D::top>([&](auto level) {
        constexpr std::size_t K = level;
        auto& table = diagram.template table<K>();
        table.pack(moved[K]);
        for (Index s = 0; s < table.size(); ++s) {
            auto& node = table.nodes[s];
            for (Index& vertex : node.vertices) vertex = moved[1][vertex];
            if constexpr (K > 2) {
                for (Index& face : node.faces) face = moved[K - 1][face];
            }
            if constexpr (K < D::top) node.head = no_index;
            if constexpr (K == 1) {
                diagram.keys().set(node.key, s);
            } else {
                diagram.template link<K>(s);
            }
        }
    });
    diagram.restart_keys(0);
    return moved;
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
