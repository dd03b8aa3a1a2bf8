#pragma once

#include <set>

#include "tomomesh/model/scene.hpp"

namespace tomomesh {

/// Whether a region is the space that a box leaves between the bodies, or a part of that.
bool is_space(const Legend& legend, RegionId id);

/// The share of the box that the space takes; nothing if there is no space.
std::optional<double> space_share(const Legend& legend, const std::map<RegionId, double>& volumes);

/// New numbers for all regions and markers.
struct Renumbering {
    Legend legend;
    std::map<RegionId, RegionId> regions{{outside, outside}};
    std::map<MarkerId, MarkerId> markers{{unmarked, unmarked}};
};

/// The numbering of EMI models (Tveito et al. 2017). The space is region 1, and the cells follow
/// from
/// 2. Each cell's membrane has the cell's number. After the last of those come the six sides from
/// xmin to zmax, then all walls that two cells share, and then any other markers.
/// `walls` are all that the mesh has. Precondition: they are marked.
Renumbering emi_numbering(const std::set<Wall>& walls, const Legend& legend);

void renumber(Scene& scene, const Renumbering& numbers);

}  // namespace tomomesh
