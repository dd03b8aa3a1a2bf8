#pragma once

#include <map>

#include "tomomesh/model/legend.hpp"

namespace tomomesh {

/// For each pair of regions, with the lower number first: the volume that the wall between them
/// sweeps under a unit difference in pressure.
using Compliances = std::map<std::pair<RegionId, RegionId>, double>;

/// Solves for the pressures under which the walls move just enough to give each region its
/// `missing` volume, by Gauss-Seidel sweeps over the graph of regions. A region that is not listed,
/// such as the outside, has pressure 0. Both the fairing of voxel surfaces and remeshing use this
/// to preserve volumes.
std::map<RegionId, double> solve_pressures(const Compliances& walls,
                                           const std::map<RegionId, double>& missing, int sweeps);

}  // namespace tomomesh
