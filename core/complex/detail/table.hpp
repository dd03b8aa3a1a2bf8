// The flat arrays of one level.
#pragma once

#include <bit>
#include <stdexcept>
#include <string>
#include <vector>

#include "traits.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

/// Stands in for a member that a level does not need. The tag lets several share an address.
template <int Tag>
struct Absent {};

template <bool Present, class T, int Tag>
using Optional = std::conditional_t<Present, T, Absent<Tag>>;

/// A simplex. Its relation to face i is a member of that face's list of cofaces.
template <std::size_t K, bool HasCofaces, class Key>
struct Node {
    std::array<Index, K> vertices;  // by rising key; the first is no_index in a free slot
    std::array<Index, K> next;      // the next relation in each face's list, or the next free slot
    [[no_unique_address]] Optional<(K > 2), std::array<Index, K>, 0> faces;
    [[no_unique_address]] Optional<HasCofaces, Index, 1> head;  // the first relation from above
    [[no_unique_address]] Optional<K == 1, Key, 2> key;

    Index face(std::size_t position) const {
        if constexpr (K == 1) {
            return 0;
        } else if constexpr (K == 2) {
            return vertices[1 - position];
        } else {
            return faces[position];
        }
    }
};

/// One T for each slot, or nothing at all for void.
template <class T>
class Column {
public:
    T& operator[](Index slot) { return cells_[slot].value; }
    const T& operator[](Index slot) const { return cells_[slot].value; }
    void reserve(std::size_t count) { cells_.reserve(count); }
    void append() { cells_.emplace_back(); }
    void reset(Index slot) { cells_[slot] = Cell{}; }
    void move(Index from, Index to) { cells_[to] = std::move(cells_[from]); }
    void truncate(std::size_t count, bool shrink) {
        cells_.resize(count);
        if (shrink) cells_.shrink_to_fit();
    }

private:
    struct Cell {  // keeps clear of std::vector<bool>
        T value{};
    };
    std::vector<Cell> cells_;
};

template <>
class Column<void> {
public:
    void reserve(std::size_t) {}
    void append() {}
    void reset(Index) {}
    void move(Index, Index) {}
    void truncate(std::size_t, bool) {}
};

template <class T, std::size_t K>
using ArrayOrVoid = std::conditional_t<std::is_void_v<T>, void, std::array<T, K>>;

/// The slots of level K. A relation's number holds its simplex's index in the high bits, and the
/// position of the face in the low bits.
template <class Traits, std::size_t K>
class Table {
    static constexpr auto position_bits = static_cast<unsigned>(std::bit_width(K - 1));
    static constexpr std::size_t countable = no_index >> position_bits;
    static constexpr bool stamped = check_handles && K > 0;

public:
    static constexpr bool has_cofaces = K + 1 < length(typename Traits::NodeData{});
    static constexpr std::size_t max_size =
        size_limit<Traits>() < countable ? size_limit<Traits>() : countable;

    std::vector<Node<K, has_cofaces, typename Traits::Key>> nodes;
    Column<NodeDataOf<Traits, K>> data;
    Column<ArrayOrVoid<RelationDataOf<Traits, K>, K>> relation_data;
    Column<std::conditional_t<stamped, std::uint32_t, void>> stamps;
    /// The backward links of the coface lists. They would add a quarter to the memory, so a level
    /// has none until a removal meets a long list.
    std::vector<std::array<Index, K>> previous;

    static Index relation(Index s, std::size_t position) {
        return (s << position_bits) | static_cast<Index>(position);
    }
    static Index owner(Index relation) { return relation >> position_bits; }
    static std::size_t position(Index relation) { return relation & ((1U << position_bits) - 1); }

    Index next(Index relation) const { return nodes[owner(relation)].next[position(relation)]; }
    Index& next(Index relation) { return nodes[owner(relation)].next[position(relation)]; }
    Index& before(Index relation) { return previous[owner(relation)][position(relation)]; }
    Index added_vertex(Index relation) const {
        return nodes[owner(relation)].vertices[position(relation)];
    }

    std::size_t size() const { return size_; }
    Index first_free() const { return free_; }
    bool is_live(std::size_t s) const {
        return s < nodes.size() && nodes[s].vertices[0] != no_index;
    }
    Index live_from(Index s) const {
        for (; s < nodes.size(); ++s) {
            if (nodes[s].vertices[0] != no_index) return s;
        }
        return no_index;
    }

    /// After this, `count` calls of `allocate` need no memory.
    void make_room(std::size_t count) {
        if (count > room_ - size_) grow(count);
    }

    Index allocate() {
        Index s = free_;
        if (s != no_index) {
            free_ = nodes[s].next[0];
        } else {
            s = static_cast<Index>(nodes.size());
            for_each_column([](auto& column) { column.append(); });
            if (!previous.empty()) previous.emplace_back();
            nodes.emplace_back();
        }
        if constexpr (has_cofaces) nodes[s].head = no_index;
        stamp(s);
        ++size_;
        return s;
    }

    void release(Index s) {
        for_each_column([s](auto& column) { column.reset(s); });
        nodes[s].vertices[0] = no_index;
        nodes[s].next[0] = std::exchange(free_, s);
        --size_;
    }

    /// Moves each live slot s to `moved[s]`. The links are left for the caller to mend.
    void pack(const std::vector<Index>& moved) {
        for (Index s = live_from(0); s != no_index; s = live_from(s + 1)) {
            if (moved[s] == s) continue;
            nodes[moved[s]] = nodes[s];
            for_each_column([&](auto& column) { column.move(s, moved[s]); });
            stamp(moved[s]);
        }
        free_ = no_index;
        previous = decltype(previous){};
        // Giving a few slots back is not worth a copy of all the others.
        truncate(size_, nodes.size() - size_ > size_ / 8);
    }

    /// Drops the slots from `count` on. If `shrink` is set, spare memory is released too.
    void truncate(std::size_t count, bool shrink = true) {
        room_.value = size_;
        nodes.resize(count);
        if (shrink) nodes.shrink_to_fit();
        for_each_column([=](auto& column) { column.truncate(count, shrink); });
    }

private:
    /// The number of slots that every column has memory for. Copying resets it to zero, since a
    /// copied vector has no spare capacity.
    struct Room {
        std::size_t value = 0;

        Room() = default;
        Room(const Room&) {}
        Room(Room&&) noexcept = default;
        Room& operator=(const Room&) = delete;
        Room& operator=(Room&&) noexcept = default;
        std::size_t operator-(std::size_t used) const { return value > used ? value - used : 0; }
    };

    void for_each_column(auto visit) {
        visit(data);
        visit(relation_data);
        visit(stamps);
    }

    void stamp([[maybe_unused]] Index s) {
        if constexpr (stamped) stamps[s] = ++clock_;
    }

    void grow(std::size_t count) {
        if (count > max_size - size_) {
            throw std::length_error("a complex cannot hold more than " + std::to_string(max_size) +
                                    " simplices of level " + std::to_string(K));
        }
        std::size_t capacity = nodes.size();
        if (size_ + count > capacity) {
            capacity = count > size_ ? size_ + count : 2 * size_;
            if (capacity > max_size) capacity = max_size;
        }
        nodes.reserve(capacity);
        if (!previous.empty()) previous.reserve(capacity);
        for_each_column([capacity](auto& column) { column.reserve(capacity); });
        room_.value = capacity;
    }

    std::size_t size_ = 0;
    Room room_;
    Index free_ = no_index;
    std::uint32_t clock_ = 0;
};

/// The root, which is always there.
template <class Traits>
class Table<Traits, 0> {
    using Data = NodeDataOf<Traits, 0>;

public:
    std::array<Optional<!std::is_void_v<Data>, Data, 0>, 1> data{};

    static std::size_t size() { return 1; }
    static bool is_live(std::size_t s) { return s == 0; }
    static Index live_from(Index s) { return s == 0 ? 0 : no_index; }
};

template <class Traits, class Sequence>
struct Tables;
template <class Traits, std::size_t... K>
struct Tables<Traits, std::index_sequence<K...>> : Table<Traits, K>... {};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
