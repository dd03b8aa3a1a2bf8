#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace tomomesh {

/// Union-find over the numbers below a count. A set is known by its smallest member.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : parent_(count) {
        std::iota(parent_.begin(), parent_.end(), 0U);
    }

    std::uint32_t find(std::size_t member) {
        auto i = static_cast<std::uint32_t>(member);
        while (parent_[i] != i) i = parent_[i] = parent_[parent_[i]];
        return i;
    }

    /// Merges the sets of two members. Returns whether they were different sets.
    bool join(std::size_t a, std::size_t b) {
        const std::uint32_t i = find(a);
        const std::uint32_t j = find(b);
        parent_[i < j ? j : i] = i < j ? i : j;
        return i != j;
    }

    /// Numbers the sets from 0, in the order of their smallest members; sets `count`.
    std::vector<std::uint32_t> numbers(std::uint32_t& count) {
        std::vector<std::uint32_t> number(parent_.size());
        count = 0;
        for (std::size_t i = 0; i < number.size(); ++i) {
            const std::uint32_t root = find(i);
            number[i] = root == i ? count++ : number[root];
        }
        return number;
    }

private:
    std::vector<std::uint32_t> parent_;
};

}  // namespace tomomesh
