#pragma once

#include "tomomesh/membranes/sampling/mid_surface.hpp"

namespace tomomesh::membranes {

/// The direction that the membranes face least, which after a tilt series is the direction of the
/// beam. Returns nothing if the membranes face every way. Of equally good directions, the one
/// nearest to `likely` is taken.
std::optional<Vec3> find_beam(const std::vector<MidSample>& sites, const Vec3& likely);

/// Unit vectors spread evenly over the sphere, on a Fibonacci spiral.
std::vector<Vec3> all_directions(int count);

}  // namespace tomomesh::membranes
