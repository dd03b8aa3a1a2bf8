// The one range type behind every range that a complex returns.
#pragma once

#include <span>
#include <vector>

#include "../simplex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

/// A forward view. `Walk` has `next(at)`, which gives no_index at the end, and `get(at)`.
template <class Walk>
class Range {
public:
    class Iterator {
    public:
        using reference = decltype(std::declval<const Walk&>().get(Index{}));
        using value_type = std::remove_cvref_t<reference>;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using iterator_category = std::forward_iterator_tag;

        Iterator() = default;
        Iterator(Walk walk, Index at) : walk_(walk), at_(at) {}

        reference operator*() const { return walk_.get(at_); }
        Iterator& operator++() {
            at_ = walk_.next(at_);
            return *this;
        }
        Iterator operator++(int) {
            const Iterator before = *this;
            ++*this;
            return before;
        }
        bool operator==(const Iterator& other) const { return at_ == other.at_; }

    private:
        Walk walk_{};
        Index at_ = no_index;
    };

    Range() = default;
    Range(Walk walk, Index first) : walk_(walk), first_(first) {}

    Iterator begin() const { return {walk_, first_}; }
    Iterator end() const { return {walk_, no_index}; }
    bool empty() const { return first_ == no_index; }
    decltype(auto) front() const { return walk_.get(first_); }

    /// Walks the whole range, which is why it is not called size.
    std::size_t count() const {
        std::size_t total = 0;
        for (Index at = first_; at != no_index; at = walk_.next(at)) ++total;
        return total;
    }

private:
    Walk walk_{};
    Index first_ = no_index;
};

/// The live slots of level K, each shown as `Show{}(diagram, index)`.
template <class D, std::size_t K, class Show>
struct LevelWalk {
    D* diagram = nullptr;

    Index next(Index at) const { return diagram->template table<K>().live_from(at + 1); }
    decltype(auto) get(Index at) const { return Show{}(*diagram, at); }
};

/// One list of relations up to level K, each shown as `Show{}(diagram, index, position)`.
template <class D, std::size_t K, class Show>
struct CofaceWalk {
    D* diagram = nullptr;

    Index next(Index at) const { return diagram->template table<K>().next(at); }
    auto get(Index at) const {
        const auto& table = diagram->template table<K>();
        return Show{}(*diagram, table.owner(at), table.position(at));
    }
};

template <std::size_t K>
struct ShowHandle {
    auto operator()(const auto& diagram, Index s, std::size_t = 0) const {
        return diagram.template handle<K>(s);
    }
};

template <std::size_t K>
struct ShowData {
    auto& operator()(auto& diagram, Index s) const { return diagram.template table<K>().data[s]; }
};

template <std::size_t K>
struct ShowRelation {
    Relation<K> operator()(const auto& diagram, Index s, std::size_t position = 0) const {
        return {diagram.template handle<K>(s), static_cast<std::uint32_t>(position)};
    }
};

template <std::size_t K>
struct ShowAddedVertex {
    Simplex<1> operator()(const auto& diagram, Index s, std::size_t position = 0) const {
        return diagram.template handle<1>(diagram.template node<K>(s).vertices[position]);
    }
};

template <std::size_t K>
struct ShowAddedKey {
    auto operator()(const auto& diagram, Index s, std::size_t position = 0) const {
        return diagram.key(diagram.template node<K>(s).vertices[position]);
    }
};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail

template <class Walk>
inline constexpr bool std::ranges::enable_borrowed_range<tomomesh::detail::Range<Walk>> = true;
template <class Walk>
inline constexpr bool std::ranges::enable_view<tomomesh::detail::Range<Walk>> = true;
