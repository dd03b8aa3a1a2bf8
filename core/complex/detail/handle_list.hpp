// The members of one level of a SimplexSet or a SimplexMap.
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "../simplex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

/// Distinct handles in an array. A hash table of their places is added once the array is too long
/// to scan, so the order of the members never depends on hashing.
template <std::size_t K>
class HandleList {
public:
    std::span<const Simplex<K>> members() const { return members_; }

    /// The place of s in `members`, or no_index.
    Index find(Simplex<K> s) const {
        if (!buckets_.empty()) return buckets_[bucket_of(s)];
        for (Index i = 0; i < members_.size(); ++i) {
            if (members_[i] == s) return i;
        }
        return no_index;
    }

    /// Adds an absent handle.
    void append(Simplex<K> s) {
        if (members_.size() >= scan_limit && 2 * members_.size() >= buckets_.size()) rehash();
        members_.push_back(s);
        if (!buckets_.empty()) buckets_[bucket_of(s)] = static_cast<Index>(members_.size() - 1);
    }

    /// Erases the member at this place, and moves the last member into the gap.
    void erase_at(Index place) {
        if (!buckets_.empty()) {
            const std::size_t freed = bucket_of(members_[place]);
            buckets_[bucket_of(members_.back())] = place;
            members_[place] = members_.back();
            close_gap(freed);
        }
        members_[place] = members_.back();
        members_.pop_back();
    }

    void clear() {
        members_.clear();
        buckets_.clear();
    }

private:
    static constexpr std::size_t scan_limit = 32;

    std::size_t wrap(std::size_t bucket) const { return bucket & (buckets_.size() - 1); }

    // Fibonacci hashing, since indices come in runs.
    std::size_t home(Simplex<K> s) const {
        return (s.index() * 0x9e3779b97f4a7c15ULL) >> (64 - std::countr_zero(buckets_.size()));
    }

    /// The bucket that holds s, or the empty one that would.
    std::size_t bucket_of(Simplex<K> s) const {
        std::size_t b = home(s);
        while (buckets_[b] != no_index && members_[buckets_[b]] != s) b = wrap(b + 1);
        return b;
    }

    /// Empties a bucket, and pulls back the entries that had been pushed past it.
    void close_gap(std::size_t gap) {
        for (std::size_t b = wrap(gap + 1); buckets_[b] != no_index; b = wrap(b + 1)) {
            if (wrap(b - home(members_[buckets_[b]])) >= wrap(b - gap)) {
                buckets_[gap] = buckets_[b];
                gap = b;
            }
        }
        buckets_[gap] = no_index;
    }

    void rehash() {
        buckets_.assign(std::bit_ceil(4 * members_.size()), no_index);
        for (Index i = 0; i < members_.size(); ++i) buckets_[bucket_of(members_[i])] = i;
    }

    std::vector<Simplex<K>> members_;
    std::vector<Index> buckets_;
};

template <class Sequence>
struct HandleLists;
template <std::size_t... K>
struct HandleLists<std::index_sequence<K...>> : HandleList<K>... {};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
