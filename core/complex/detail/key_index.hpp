// From a key to its vertex.
#pragma once

#include <unordered_map>
#include <vector>

#include "../simplex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail {

/// Maps keys to vertices. Nearly all keys are not much larger than the number of vertices, and go
/// in an array. The other keys go in a hash table.
template <class Key>
class KeyIndex {
public:
    Index find(Key key) const {
        if (slot(key) < dense_.size()) return dense_[slot(key)];
        if (sparse_.empty()) return no_index;
        const auto found = sparse_.find(key);
        return found == sparse_.end() ? no_index : found->second;
    }

    /// Makes a place for `key`, so that `set` cannot throw.
    void prepare(Key key, std::size_t vertex_count) {
        if (slot(key) < dense_.size()) return;
        if (slot(key) < 4 * vertex_count + 256) {
            widen(2 * slot(key) + 2);
        } else {
            sparse_.try_emplace(key, no_index);
        }
    }

    void set(Key key, Index vertex) {
        (slot(key) < dense_.size() ? dense_[slot(key)] : sparse_.find(key)->second) = vertex;
    }

    void erase(Key key) {
        if (slot(key) < dense_.size()) {
            dense_[slot(key)] = no_index;
        } else {
            sparse_.erase(key);
        }
    }

    /// Keeps the keys below `bound` in the array.
    void widen(std::size_t bound) {
        dense_.resize(bound, no_index);
        for (auto entry = sparse_.begin(); entry != sparse_.end();) {
            if (slot(entry->first) < bound) {
                dense_[slot(entry->first)] = entry->second;
                entry = sparse_.erase(entry);
            } else {
                ++entry;
            }
        }
    }

private:
    // A negative key wraps round to a slot far beyond any array.
    static std::uint64_t slot(Key key) { return static_cast<std::uint64_t>(key); }

    std::vector<Index> dense_;
    std::unordered_map<Key, Index> sparse_;
};

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI::detail
