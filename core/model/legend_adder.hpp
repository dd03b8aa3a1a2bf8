#pragma once

#include <limits>
#include <set>

#include "tomomesh/model/legend.hpp"

namespace tomomesh {

/// Does what `Legend::add` does, for many regions or markers in a row, but collects the names in
/// use only once. While the adder lives, nothing else may add or rename entries of the table.
template <class Entry>
class LegendAdder {
public:
    explicit LegendAdder(std::map<std::int32_t, Entry>& table) : table_(table) {
        for (const auto& row : table) taken_.insert(row.second.name);
    }

    std::int32_t add(Entry entry) {
        constexpr std::int32_t highest = std::numeric_limits<std::int32_t>::max();
        const std::int32_t last = table_.empty() ? 0 : table_.rbegin()->first;
        // If the largest possible number is in use, the lowest unused number is taken instead.
        while (last == highest && table_.contains(gap_)) ++gap_;
        const std::int32_t id = last == highest ? gap_ : last + 1;
        while (!entry.name.empty() && taken_.contains(entry.name))
            entry.name += "_" + std::to_string(id);
        put(id, entry);
        return id;
    }

    /// Adds an entry under the given number, without renaming it. Returns false, and adds nothing,
    /// if the number is taken.
    bool put(std::int32_t id, const Entry& entry) {
        const auto [row, is_new] = table_.try_emplace(id, entry);
        taken_.insert(row->second.name);
        return is_new;
    }

private:
    std::map<std::int32_t, Entry>& table_;
    std::set<std::string> taken_;
    std::int32_t gap_ = 1;
};

}  // namespace tomomesh
