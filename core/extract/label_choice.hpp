#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "tomomesh/model/legend.hpp"

namespace tomomesh::extract {

/// Further names that a list may use, each for several labels.
using LabelGroups = std::map<std::string, std::vector<RegionId>, std::less<>>;

/// The names by which lists know the regions of a legend.
std::map<RegionId, std::string> names_of_regions(const Legend& legend);

/// The labels of a list, in its order.
/// @throws InputError if an item matches no label.
std::vector<RegionId> find_labels(const std::map<RegionId, std::string>& names,
                                  std::string_view list, const LabelGroups& groups = {});
std::set<RegionId> find_labels(const std::map<RegionId, std::string>& names,
                               const std::vector<std::string>& lists);

/// Whether every item of the list matches a label.
bool lists_labels(const std::map<RegionId, std::string>& names, std::string_view list);

/// Maps each named label to the label that it becomes, or to `outside` if the label is not kept.
/// ExtractOptions describes the lists. The item "all" stands for every label, unless a label is
/// named "all".
/// @throws InputError if an item of a list matches no label.
std::map<RegionId, RegionId> choose_labels(const std::map<RegionId, std::string>& names,
                                           const std::vector<std::string>& keep,
                                           const std::vector<std::string>& merge);

}  // namespace tomomesh::extract
