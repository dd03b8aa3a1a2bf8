#pragma once

#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/rules/rule.hpp"

namespace tomomesh::rules {

/// From texts such as "5 nm within 50 nm of marker synapse": a length, perhaps the word "in", and a
/// rule. Where several hold, the smallest wins. The field keeps the scene's walls as they are now.
/// A box or a ball may lie between all vertices, so its size also holds round it, growing with the
/// distance. That draws refinement to it from anywhere.
/// In "2 nm growing 0.3 from marker synapse", the size grows at that rate with the distance from
/// the walls where the rule holds.
/// @throws as `read_rule`.
SizeField local_sizes(const std::vector<std::string>& texts, const std::string& flag,
                      const Scene& scene, const Progress& progress);

}  // namespace tomomesh::rules
