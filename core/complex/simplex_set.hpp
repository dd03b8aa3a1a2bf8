// A set of handles of mixed levels.
#pragma once

#include "detail/handle_list.hpp"
#include "simplex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

template <std::size_t TopLevel, class T>
class SimplexMap;

/// Holds handles of levels 0 to TopLevel. Inserting, erasing and finding take constant time on
/// average, and memory is in proportion to the members.
template <std::size_t TopLevel>
class SimplexSet {
public:
    static constexpr std::size_t top_level = TopLevel;

    SimplexSet() = default;
    template <std::size_t... K>
    explicit SimplexSet(Simplex<K>... members) {
        (insert(members), ...);
    }

    /// Returns whether s is new.
    template <std::size_t K>
    bool insert(Simplex<K> s) {
        if (contains(s)) return false;
        list<K>().append(s);
        return true;
    }

    /// Returns whether s was a member.
    template <std::size_t K>
    bool erase(Simplex<K> s) {
        const detail::Index place = list<K>().find(s);
        if (place != detail::no_index) list<K>().erase_at(place);
        return place != detail::no_index;
    }

    template <std::size_t K>
    bool contains(Simplex<K> s) const {
        return list<K>().find(s) != detail::no_index;
    }

    /// The members of level K in the order of insertion, except that erasing one moves the last
    /// into its place. Valid until that level changes.
    template <std::size_t K>
    std::span<const Simplex<K>> level() const& {
        return list<K>().members();
    }
    /// A copy, so that a loop over a level of a temporary set is safe.
    template <std::size_t K>
    std::vector<Simplex<K>> level() const&& {
        return {list<K>().members().begin(), list<K>().members().end()};
    }

    /// Calls `visit` with each member, from the lowest level up.
    template <class Visit>
    void for_each(Visit&& visit) const {
        for_each_level<0, TopLevel>([&](auto k) {
            for (const auto s : this->template level<k>()) visit(s);
        });
    }

    std::size_t size() const {
        std::size_t total = 0;
        for_each_level<0, TopLevel>([&](auto k) { total += this->template level<k>().size(); });
        return total;
    }
    bool empty() const { return size() == 0; }

    /// Keeps the memory for the next use.
    void clear() {
        for_each_level<0, TopLevel>([&](auto k) { this->template list<k>().clear(); });
    }

    /// Union.
    SimplexSet& operator|=(const SimplexSet& other) {
        other.for_each([&](auto s) { this->insert(s); });
        return *this;
    }
    SimplexSet& operator&=(const SimplexSet& other) { return *this = *this & other; }
    SimplexSet& operator-=(const SimplexSet& other) { return *this = *this - other; }

    friend SimplexSet operator|(SimplexSet a, const SimplexSet& b) { return std::move(a |= b); }
    /// Intersection, in the order of `a`.
    friend SimplexSet operator&(const SimplexSet& a, const SimplexSet& b) {
        return a.filtered(b, true);
    }
    /// Difference, in the order of `a`.
    friend SimplexSet operator-(const SimplexSet& a, const SimplexSet& b) {
        return a.filtered(b, false);
    }

    /// Order does not matter.
    friend bool operator==(const SimplexSet& a, const SimplexSet& b) {
        bool same = a.size() == b.size();
        a.for_each([&](auto s) { same = same && b.contains(s); });
        return same;
    }

private:
    template <std::size_t, class>
    friend class SimplexMap;

    template <std::size_t K>
    detail::HandleList<K>& list() {
        return lists_;
    }
    template <std::size_t K>
    const detail::HandleList<K>& list() const {
        static_assert(K <= TopLevel, "this handle's level is above the top level of the set");
        return lists_;
    }

    SimplexSet filtered(const SimplexSet& other, bool in_other) const {
        SimplexSet result;
        for_each([&]<std::size_t K>(Simplex<K> s) {
            if (other.contains(s) == in_other) result.template list<K>().append(s);
        });
        return result;
    }

    detail::HandleLists<std::make_index_sequence<TopLevel + 1>> lists_;
};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
