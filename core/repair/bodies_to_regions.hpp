#pragma once

#include <map>

#include "tomomesh/repair/bodies.hpp"

namespace tomomesh::repair {

/// Replaces the body numbers on the surface by region numbers. Bodies that were regions keep their
/// number. The others are numbered in order of object, the largest piece first, and the space in a
/// box comes last. Reports each region's volume beside its body's volume in `before`, and each body
/// of which nothing is left.
void bodies_to_regions(Surface& surface, const Bodies& bodies,
                       const std::map<RegionId, double>& before, Legend& legend, Report& report);

}  // namespace tomomesh::repair
