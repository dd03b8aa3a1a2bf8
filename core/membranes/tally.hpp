#pragma once

#include <algorithm>
#include <map>

namespace tomomesh {

/// The first key with the greatest value. Precondition: the tally is not empty.
template <class Key, class Value>
Key most_common(const std::map<Key, Value>& tally) {
    return std::ranges::max_element(tally, {}, [](const auto& row) { return row.second; })->first;
}

}  // namespace tomomesh
