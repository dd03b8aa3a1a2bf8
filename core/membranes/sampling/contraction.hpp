#pragma once

#include <map>
#include <queue>
#include <utility>

#include "tomomesh/base/disjoint_sets.hpp"

namespace tomomesh::membranes {

/// Clusters nodes that attract and repel each other, by greedy additive edge contraction (Keuper
/// et al. 2015).
class EdgeContraction {
public:
    explicit EdgeContraction(std::size_t nodes) : sets_(nodes), links_(nodes) {}

    /// A positive weight attracts.
    void link(std::uint32_t a, std::uint32_t b, double weight) {
        if (a == b) return;
        links_[a][b] += weight;
        links_[b][a] += weight;
    }

    /// Joins the two most strongly attracted clusters until no two attract. Returns each node's
    /// cluster, and sets their count.
    std::vector<std::uint32_t> contract(std::uint32_t& count) {
        std::priority_queue<std::tuple<double, std::uint32_t, std::uint32_t>> queue;
        for (std::uint32_t a = 0; a < links_.size(); ++a) {
            for (const auto& [b, weight] : links_[a]) {
                if (a < b) queue.emplace(weight, a, b);
            }
        }
        while (!queue.empty() && std::get<0>(queue.top()) > 0) {
            const auto [weight, a, b] = queue.top();
            queue.pop();
            const auto current = links_[a].find(b);
            if (current == links_[a].end() || current->second != weight) continue;
            sets_.join(a, b);
            for (const auto& [other, added] : std::exchange(links_[b], {})) {
                links_[other].erase(b);
                link(a, other, added);
                if (other != a)
                    queue.emplace(links_[a][other], std::min(a, other), std::max(a, other));
            }
        }
        return sets_.numbers(count);
    }

private:
    DisjointSets sets_;
    std::vector<std::map<std::uint32_t, double>> links_;
};

}  // namespace tomomesh::membranes
