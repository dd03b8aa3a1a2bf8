#pragma once

#include <map>

#include "tomomesh/model/surface.hpp"

namespace tomomesh {

struct RegionMass {
    double volume = 0;
    Vec3 centre{};
};

/// The volume and the centre of mass of each region, from the cones over its walls.
/// Precondition: the regions are closed, and each triangle carries its true regions.
std::map<RegionId, RegionMass> region_masses(const Surface& surface);

}  // namespace tomomesh
