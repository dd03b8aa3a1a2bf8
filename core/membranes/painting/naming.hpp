#pragma once

#include "tomomesh/membranes/grouping/bodies.hpp"
#include "tomomesh/model/sources/image.hpp"

namespace tomomesh::membranes {

struct NumberedRegion {
    RegionId number = outside;
    Region region{};
    bool is_solid = false;
    bool is_slit = false;
};

/// Makes the painted bodies agree with the seeds. A compartment that holds a point of --outside is
/// removed, and compartments that hold points of one name are merged. Returns the names by label.
/// `grid` gives the positions in messages.
/// @throws InputError if a point of --inside has no compartment of its own.
std::map<RegionId, std::string> obey_seeds(const std::vector<Seed>& seeds, const Grid& grid,
                                           voxels::LabelVolume& volume);

/// Makes a region of each label. The volume's labels, which are the bodies and then the solids,
/// become indices of the result, whose first entry is the outside.
/// @throws InputError if no numbers are left after the highest label.
std::vector<NumberedRegion> name_regions(voxels::LabelVolume& volume,
                                         const std::map<RegionId, Material>& labels,
                                         const std::vector<Body>& bodies,
                                         const std::vector<RegionId>& solids,
                                         const std::map<RegionId, std::string>& given_names);

}  // namespace tomomesh::membranes
