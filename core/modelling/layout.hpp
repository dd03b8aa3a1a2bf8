#pragma once

#include <map>
#include <set>

#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::modelling {

using Regions = std::set<RegionId>;

/// Which regions of a repaired surface touch which, and how large they are.
class Layout {
public:
    /// All triangles that carry one `Wall`.
    struct Patch {
        double area = 0;
        double cone = 0;  // the patch's term in the signed volume of the region behind it
        Box box;
    };

    Layout(const Surface& surface, const Legend& legend);

    const std::map<Wall, Patch>& patches() const { return patches_; }
    const std::map<RegionId, double>& volumes() const { return volumes_; }
    Box box_of(const Regions& regions) const;

    /// The regions, and all that they enclose: together they are a body.
    Regions with_contents(const Regions& regions) const;

    /// The volume of a region with all that it encloses; infinite for the outside.
    double body_volume(RegionId region) const;

    /// The region that borders these regions over the largest area, among those large enough to
    /// surround them. Caps and the sides of a box count only if there is no other wall.
    RegionId surrounding(const Regions& regions) const;

    /// The smaller of a wall's two regions, which is taken to be the wall's owner.
    RegionId inner_of(const Wall& wall) const;

private:
    std::map<Wall, Patch> patches_;
    std::map<RegionId, double> volumes_;
    std::map<RegionId, Box> boxes_;
    std::map<RegionId, Regions> neighbours_;
    std::set<MarkerId> artificial_;
};

/// Replaces each region that is a key by its value, and removes the walls that then separate
/// nothing.
void replace_regions(Surface& surface, const std::map<RegionId, RegionId>& replacements);

/// To be called once walls have come, gone or changed their regions. Gives each pair of regions one
/// winding and its marker, and drops from the legend what is no longer there. Given markers and
/// caps stay. Reports the volumes that have changed, and the regions that are gone.
Report settle_walls(Surface& surface, Legend& legend, const Layout& before);

}  // namespace tomomesh::modelling
