#pragma once

#include <map>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/edit/guard.hpp"

namespace tomomesh::edit {

/// The volume of each closed region. Regions whose walls do not enclose them are left out.
std::map<RegionId, double> closed_volumes(const Surface& surface);

/// The volume and the area of each closed region of a whole mesh, of which a block sees only part.
using WholeRegions = std::map<RegionId, analysis::RegionMeasure>;

WholeRegions measure_closed_regions(const Surface& surface);

/// Gives regions back the volume that edits have taken. A block sees only part of a region's walls.
/// But as long as the block's border stays fixed, the volume of the cones from one point to the
/// block's triangles changes by just as much as the whole region's volume. So each block can
/// restore its own part.
class VolumeRestorer {
public:
    /// Records the current volumes as the targets.
    VolumeRestorer(const Guard& guard, const WholeRegions& wholes);

    /// For each closed region in the guard's surface, the share of its whole area that lies there.
    const std::map<RegionId, double>& shares() const { return shares_; }

    /// Raises a region's target by this volume.
    void add(RegionId region, double volume) { targets_.at(region).volume += volume; }

    /// Returns moves of active vertices along their normals that restore the volumes, or no moves
    /// if all volumes are near their targets. Curves and planar patches stay fixed, and finely
    /// meshed parts move less than coarse parts.
    std::vector<Move> moves(const std::vector<char>& active) const;

    /// Applies `moves` repeatedly until the volumes reach their targets, as far as the guard
    /// allows.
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
