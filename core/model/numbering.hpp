#pragma once

#include <set>

#include "tomomesh/model/scene.hpp"

namespace tomomesh {

/// Whether a region is the space between the bodies in a clipping box, or a part of that space.
bool is_space(const Legend& legend, RegionId id);

/// The share of the regions' total volume that is such space. Returns nothing if there is none.
std::optional<double> space_share(const Legend& legend, const std::map<RegionId, double>& volumes);

/// New numbers for all regions and markers.
struct Renumbering {
    Legend legend;
    std::map<RegionId, RegionId> regions{{outside, outside}};
    std::map<MarkerId, MarkerId> markers{{unmarked, unmarked}};
};

/// The numbering of EMI models (Tveito et al. 2017). The space is region 1, and the cells are
/// numbered from 2. Each cell's membrane gets the cell's number as its marker. The next six markers
/// are the box's sides from xmin to zmax. Then comes one marker for all walls that two cells share,
/// and then any other markers.
/// Precondition: `walls` holds every wall of the mesh, and all are marked.
Renumbering emi_numbering(const std::set<Wall>& walls, const Legend& legend);

void renumber(Scene& scene, const Renumbering& numbers);

}  // namespace tomomesh
