// A map from handles of mixed levels to values.
#pragma once

#include "simplex_set.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {

/// Gives a T to some simplices of levels 0 to TopLevel, at the cost of a SimplexSet. Inserting or
/// erasing may invalidate references to values.
template <std::size_t TopLevel, class T>
class SimplexMap {
public:
    /// Returns whether s is new. If it is not, its value stays.
    template <std::size_t K>
    bool insert(Simplex<K> s, T value) {
        if (contains(s)) return false;
        values_[K].push_back({std::move(value)});
        try {
            simplices_.template list<K>().append(s);
        } catch (...) {
            values_[K].pop_back();
            throw;
        }
        return true;
    }

    /// Inserts T{} if s is absent.
    template <std::size_t K>
    T& operator[](Simplex<K> s) {
        if (T* value = find(s)) return *value;
        insert(s, T{});
        return values_[K].back().value;
    }

    /// Null if s is absent.
    template <std::size_t K>
    T* find(Simplex<K> s) {
        return const_cast<T*>(std::as_const(*this).find(s));
    }
    template <std::size_t K>
    const T* find(Simplex<K> s) const {
        const detail::Index place = simplices_.template list<K>().find(s);
        return place == detail::no_index ? nullptr : &values_[K][place].value;
    }

    /// Returns whether s was there.
    template <std::size_t K>
    bool erase(Simplex<K> s) {
        const detail::Index place = simplices_.template list<K>().find(s);
        if (place == detail::no_index) return false;
        simplices_.template list<K>().erase_at(place);
        std::swap(values_[K][place], values_[K].back());
        values_[K].pop_back();
        return true;
    }

    template <std::size_t K>
    bool contains(Simplex<K> s) const {
        return simplices_.contains(s);
    }
    std::size_t size() const { return simplices_.size(); }
    bool empty() const { return simplices_.empty(); }
    void clear() {
        simplices_.clear();
        for (auto& level : values_) level.clear();
    }

    /// The simplices that have a value.
    const SimplexSet<TopLevel>& simplices() const { return simplices_; }

    /// Calls `visit(simplex, value)` for each entry, in the order of `simplices()`.
    template <class Visit>
    void for_each(Visit&& visit) const {
        simplices_.for_each([&](auto s) { visit(s, *this->find(s)); });
    }

    /// Union, intersection and difference go by simplex. The value on the left wins.
    friend SimplexMap operator|(SimplexMap a, const SimplexMap& b) {
        b.for_each([&](auto s, const T& value) { a.insert(s, value); });
        return a;
    }
    friend SimplexMap operator&(const SimplexMap& a, const SimplexMap& b) {
        return a.restricted_to(a.simplices_ & b.simplices_);
    }
    friend SimplexMap operator-(const SimplexMap& a, const SimplexMap& b) {
        return a.restricted_to(a.simplices_ - b.simplices_);
    }

    friend bool operator==(const SimplexMap& a, const SimplexMap& b) {
        bool same = a.simplices_ == b.simplices_;
        a.for_each([&](auto s, const T& value) { same = same && *b.find(s) == value; });
        return same;
    }

private:
    struct Cell {  // keeps clear of std::vector<bool>
        T value;
    };

    SimplexMap restricted_to(const SimplexSet<TopLevel>& kept) const {
        SimplexMap result;
        kept.for_each([&](auto s) { result.insert(s, *this->find(s)); });
        return result;
    }

    SimplexSet<TopLevel> simplices_;
    std::array<std::vector<Cell>, TopLevel + 1> values_;
};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
