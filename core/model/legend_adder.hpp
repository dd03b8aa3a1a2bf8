#pragma once

#include <limits>
#include <set>

#include "tomomesh/model/legend.hpp"

namespace tomomesh {

/// `Legend::add` for many regions or markers in a row: it reads the names that are taken once, and
/// not for each. While it lives, the table must not gain or change names in any other way.
template <class Entry>
class LegendAdder {
public:
    explicit LegendAdder(std::map<std::int32_t, Entry>& table) : table_(table) {
        for (const auto& row : table) taken_.insert(row.second.name);
    }

    std::int32_t add(Entry entry) {
        constexpr std::int32_t highest = std::numeric_limits<std::int32_t>::max();
        const std::int32_t last = table_.empty() ? 0 : table_.rbegin()->first;
        // Above the highest number there is no room, so the gaps are filled from below.
        while (last == highest && table_.contains(gap_)) ++gap_;
        const std::int32_t id = last == highest ? gap_ : last + 1;
        while (!entry.name.empty() && taken_.contains(entry.name))
            entry.name += "_" + std::to_string(id);
        put(id, entry);
        return id;
    }

    /// Enters it as it is, under this number, unless that is taken. Returns whether it did.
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
