#pragma once

#include <map>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/edit/guard.hpp"

namespace tomomesh::edit {

/// The regions that their walls enclose, with their volumes. Open ones are left out.
std::map<RegionId, double> closed_volumes(const Surface& surface);

/// The volume and the area of each closed region of a whole mesh, of which a block sees only part.
using WholeRegions = std::map<RegionId, analysis::RegionMeasure>;

WholeRegions measure_closed_regions(const Surface& surface);

/// Gives regions back the volume that edits have taken. While the rim of a block stays, the volume
/// of the cones from one point to its triangles changes just as the whole region's does. So each
/// block can keep its own part.
class VolumeRestorer {
public:
    /// Takes the volumes as they are now for those to be kept.
    VolumeRestorer(const Guard& guard, const WholeRegions& wholes);

    /// For each closed region that is there, the share of its whole area.
    const std::map<RegionId, double>& shares() const { return shares_; }

    /// Asks for more volume than that.
    void add(RegionId region, double volume) { targets_.at(region).volume += volume; }

    /// Steps of active vertices along their normals that restore the volumes; none if the regions
    /// nearly have them. Curves and plane patches stay, and fine parts move less than coarse ones.
    std::vector<Move> moves(const std::vector<char>& active) const;

    /// Makes those moves until the volumes are met, as far as the guard allows.
    void restore(Guard& guard, const std::vector<char>& active, int most_rounds) const;

private:
    struct Target {
        double volume = 0;
        double allowed_error = 0;
    };

    const Guard& guard_;
    Vec3 apex_;
    std::map<RegionId, Target> targets_;
    std::map<RegionId, double> shares_;
};

}  // namespace tomomesh::edit
