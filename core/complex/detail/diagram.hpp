// The Hasse diagram on plain indices: the lists of cofaces, and the edits that keep them whole.
#pragma once

#include <limits>
#include <new>

#include "key_index.hpp"
#include "names.hpp"
#include "table.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

template <class Traits>
class Diagram {
public:
    using Key = typename Traits::Key;
    static constexpr std::size_t top = length(typename Traits::NodeData{}) - 1;
    /// When a removal walks more steps than this along a list of cofaces, the level gets backward
    /// links.
    static constexpr int crowded = 128;

    template <std::size_t K>
    Table<Traits, K>& table() {
        return tables_;
    }
    template <std::size_t K>
    const Table<Traits, K>& table() const {
        return tables_;
    }
    template <std::size_t K>
    auto& node(Index s) {
        return table<K>().nodes[s];
    }
    template <std::size_t K>
    const auto& node(Index s) const {
        return table<K>().nodes[s];
    }

    Key key(Index vertex) const { return node<1>(vertex).key; }
    Index vertex(Key key) const { return keys_.find(key); }
    KeyIndex<Key>& keys() { return keys_; }

    template <std::size_t K>
    Simplex<K> handle(Index s) const {
        Simplex<K> result;
        result.index_ = s;
        if constexpr (check_handles && K > 0) {
            if (s != no_index) result.stamp_ = table<K>().stamps[s];
        }
        return result;
    }

    template <std::size_t K>
    bool contains(Simplex<K> s) const {
        if (!table<K>().is_live(s.index_)) return false;
        if constexpr (check_handles && K > 0) return s.stamp_ == table<K>().stamps[s.index_];
        return true;
    }

    /// Returns a handle's index. Every handle that a user passes goes through here, and is
    /// validated if handles are checked.
    template <std::size_t K>
    Index index(Simplex<K> s) const {
        static_assert(K <= top, "this handle's level is above the top level of the complex");
        if (check_handles && !contains(s)) {
            throw std::logic_error(std::string(s ? "stale" : "null") + " handle of level " +
                                   std::to_string(K));
        }
        return s.index_;
    }

    /// Calls `visit(index, position)` for each coface of s. The visitor may unlink the coface that
    /// it is given.
    template <std::size_t K, class Visit>
    void for_each_relation_up([[maybe_unused]] Index s, [[maybe_unused]] Visit&& visit) const {
        if constexpr (K < top) {
            const auto& above = table<K + 1>();
            for (Index r = node<K>(s).head; r != no_index;) {
                const Index current = std::exchange(r, above.next(r));
                visit(above.owner(current), above.position(current));
            }
        }
    }

    /// Calls `visit(index)` once for each simplex of level L that contains s. Many paths lead up
    /// from s to such a simplex. Only the path that adds keys in rising order is followed, so
    /// visited simplices need not be marked.
    template <std::size_t K, std::size_t L, class Visit>
    void for_each_above(Index s, Visit&& visit, [[maybe_unused]] std::size_t first = 0) const {
        if constexpr (K == L) {
            visit(s);
        } else {
            for_each_relation_up<K>(s, [&](Index coface, std::size_t position) {
                if (position >= first) for_each_above<K + 1, L>(coface, visit, position + 1);
            });
        }
    }

    /// Adds an absent vertex. Throws before it changes anything.
    Index add_vertex(Key key) {
        table<1>().make_room(1);
        keys_.prepare(key, table<1>().size());
        const Index v = table<1>().allocate();
        node<1>(v).vertices[0] = v;
        node<1>(v).key = key;
        keys_.set(key, v);
        return v;
    }

    /// Returns a key that is not in use. If the next vertex will take a freed slot, that slot's
    /// former key is preferred, so that keys stay dense.
    Key unused_key() {
        const Index slot = table<1>().first_free();
        if (slot != no_index && vertex(key(slot)) == no_index) return key(slot);
        const Key start = key_cursor_;
        while (vertex(key_cursor_) != no_index) {
            const bool last = key_cursor_ == std::numeric_limits<Key>::max();
            key_cursor_ =
                last ? std::numeric_limits<Key>::min() : static_cast<Key>(key_cursor_ + 1);
            if (key_cursor_ == start) throw std::length_error("every key is in use");
        }
        return key_cursor_;
    }

    void restart_keys(Key first) { key_cursor_ = first; }

    /// Adds an absent simplex whose faces exist. The caller must have called `make_room`.
    template <std::size_t K>
    Index add(const std::array<Index, K>& vertices,
              [[maybe_unused]] const std::array<Index, K>& faces) {
        const Index s = table<K>().allocate();
        node<K>(s).vertices = vertices;
        if constexpr (K > 2) node<K>(s).faces = faces;
        link<K>(s);
        return s;
    }

    /// Removes s and all simplices that contain it.
    template <std::size_t K>
    void remove(Index s) {
        if constexpr (K < top) {
            while (node<K>(s).head != no_index)
                remove<K + 1>(table<K + 1>().owner(node<K>(s).head));
        }
        if constexpr (K == 1) {
            keys_.erase(key(s));
        } else {
            unlink<K>(s);
        }
        table<K>().release(s);
    }

    /// Enters s in the list of each of its faces.
    template <std::size_t K>
    void link(Index s) {
        for (std::size_t i = 0; i < K; ++i) link<K>(s, i);
    }

    template <std::size_t K>
    void link(Index s, std::size_t position) {
        auto& level = table<K>();
        const Index r = level.relation(s, position);
        const Index after = std::exchange(node<K - 1>(node<K>(s).face(position)).head, r);
        node<K>(s).next[position] = after;
        if (!level.previous.empty() && after != no_index) level.before(after) = r;
    }

    template <std::size_t K>
    void unlink(Index s) {
        for (std::size_t i = 0; i < K; ++i) unlink<K>(s, i);
    }

    template <std::size_t K>
    void unlink(Index s, std::size_t position) {
        auto& level = table<K>();
        const Index r = level.relation(s, position);
        const Index after = node<K>(s).next[position];
        Index* incoming = &node<K - 1>(node<K>(s).face(position)).head;
        if (level.previous.empty()) {
            int steps = 0;
            for (; *incoming != r; ++steps) incoming = &level.next(*incoming);
            *incoming = after;
            if (steps > crowded) add_backward_links<K>();
        } else if (*incoming == r) {
            *incoming = after;  // the backward link of a list's first member is never read
        } else {
            level.next(level.before(r)) = after;
            if (after != no_index) level.before(after) = level.before(r);
        }
    }

private:
    template <std::size_t K>
    void add_backward_links() {
        auto& level = table<K>();
        try {
            level.previous.reserve(level.nodes.capacity());
        } catch (const std::bad_alloc&) {
            return;  // backward links only save time, and a removal must not fail halfway
        }
        level.previous.resize(level.nodes.size());
        const auto& below = table<K - 1>();
        for (Index f = below.live_from(0); f != no_index; f = below.live_from(f + 1)) {
            Index last = no_index;
            for (Index r = below.nodes[f].head; r != no_index; r = level.next(r)) {
                level.before(r) = std::exchange(last, r);
            }
        }
    }

    Tables<Traits, std::make_index_sequence<top + 1>> tables_;
    KeyIndex<Key> keys_;
    Key key_cursor_ = 0;
};

/// Gives the algorithms of this folder access to a complex's diagram, which works on plain indices.
struct Access {
    template <class C>
    static auto& diagram(C& complex) {
        return complex.diagram_;
    }
};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
