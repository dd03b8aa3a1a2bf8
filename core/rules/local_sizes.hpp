#pragma once

#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/rules/rule.hpp"

namespace tomomesh::rules {

/// Builds a size field from texts such as "5 nm within 50 nm of marker synapse": a length, an
/// optional "in", and a rule. Where several rules hold, the smallest length wins. The field keeps a
/// copy of the scene's current walls.
///
/// A small box or ball may contain no vertex, and refinement would then miss it. Its size therefore
/// also applies outside it, growing with the distance.
///
/// In "2 nm growing 0.3 from marker synapse", the size grows at that rate with the distance from
/// the walls where the rule holds.
/// @throws as `read_rule`.
SizeField local_sizes(const std::vector<std::string>& texts, const std::string& flag,
                      const Scene& scene, const Progress& progress);

}  // namespace tomomesh::rules
