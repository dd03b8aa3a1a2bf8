#include "tomomesh/extract/label_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "tomomesh/base/errors.hpp"

namespace tomomesh {
namespace {

using Names = std::map<RegionId, std::string>;

/// Reads "N" or "N-M".
std::optional<std::pair<RegionId, RegionId>> parse_range(std::string_view text) {
    const char* const begin = std::to_address(text.begin());
    const char* const end = begin + text.size();
    RegionId first = 0;
    auto read = std::from_chars(begin, end, first);
    RegionId last = first;
    if (read.ec == std::errc{} && read.ptr != end && *read.ptr == '-') {
        read = std::from_chars(read.ptr + 1, end, last);
    }
    if (read.ec != std::errc{} || read.ptr != end) return {};
    return std::pair{first, last};
}

std::vector<RegionId> matches(const Names& names, std::string_view item) {
    const auto range = parse_range(item);
    std::vector<RegionId> found;
    for (const auto& [label, name] : names) {
        if (range ? range->first <= label && label <= range->second : name == item)
            found.push_back(label);
    }
    if (found.empty() && item == "all") {
        for (const auto& [label, name] : names) found.push_back(label);
    }
    return found;
}

std::vector<RegionId> members(const Names& names, std::string_view list) {
    std::vector<RegionId> all = matches(names, list);  // a name may hold commas
    if (!all.empty()) return all;
    for (std::size_t begin = 0, end = 0; begin <= list.size(); begin = end + 1) {
        end = std::min(list.find(',', begin), list.size());
        while (begin < end && list[begin] == ' ') ++begin;
        const std::string_view item = list.substr(begin, end - begin);
        const std::vector<RegionId> found = matches(names, item);
        if (found.empty()) {
            throw InputError(fmt::format(
                "there is no label or object \"{}\"; `tomomesh info` lists them", item));
        }
        all.insert(all.end(), found.begin(), found.end());
    }
    return all;
}

}  // namespace

std::map<RegionId, RegionId> choose_labels(const Names& names, const std::vector<std::string>& keep,
                                           const std::vector<std::string>& merge) {
    std::map<RegionId, RegionId> becomes;
    for (const auto& [label, name] : names) becomes[label] = label;
    for (const std::string& list : merge) {
        std::set<RegionId> groups;
        const std::vector<RegionId> labels = members(names, list);
        for (const RegionId label : labels) groups.insert(becomes[label]);
        const RegionId heir = becomes[labels.front()];
        for (auto& [label, group] : becomes) {
            if (groups.contains(group)) group = heir;
        }
    }
    if (keep.empty()) return becomes;
    std::set<RegionId> kept;
    for (const std::string& list : keep) {
        for (const RegionId label : members(names, list)) kept.insert(becomes[label]);
    }
    for (auto& [label, group] : becomes) {
        if (!kept.contains(group)) group = outside;
    }
    return becomes;
}

}  // namespace tomomesh
