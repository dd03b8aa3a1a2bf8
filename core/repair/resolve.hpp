#pragma once

#include <map>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/repair/bodies.hpp"

namespace tomomesh {

/// Walls between bodies, each stored once, with the bodies' numbers as their regions.
struct Resolved {
    TriangleList walls;
    std::map<RegionId, double> volumes_before;
    std::vector<Vec3> failures;  // where triangles still cross
};

/// Cuts bodies along their crossings and keeps the walls between different owners. Rounding the
/// cuts can make new crossings, so this repeats, merging ever more of the points near them.
/// Bodies that turn out to be several are added.
Resolved resolve(Bodies& bodies, const Legend& legend, double detail,
                 std::vector<Finding>& findings, Progress& progress);

}  // namespace tomomesh
