#pragma once

#include <map>
#include <string>
#include <vector>

#include "tomomesh/model/legend.hpp"

namespace tomomesh {

/// Maps each of the named labels to the label that it becomes, or to `outside` if it is not kept.
/// The lists are described with ExtractOptions. The item "all" stands for every label, unless one
/// has that name.
/// @throws InputError if an item of a list matches no label.
std::map<RegionId, RegionId> choose_labels(const std::map<RegionId, std::string>& names,
                                           const std::vector<std::string>& keep,
                                           const std::vector<std::string>& merge);

}  // namespace tomomesh
