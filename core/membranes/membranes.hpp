#pragma once

#include <set>

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/membranes/options.hpp"
#include "tomomesh/voxels/labels.hpp"

namespace tomomesh::membranes {

/// A label image in which some labels are membranes, and the others solids.
struct Segmentation {
    voxels::LabelVolume volume;
    Grid grid{};
    std::set<RegionId> membranes{};
    std::map<RegionId, Material> labels{};  // each with a name; also those that were left out
};

/// How far a compartment can be trusted.
struct Trust {
    double seen_share = 0;  // of its wall, the box aside
    double volume = 0;
    double below =
        0;  // nine times in ten the true volume is at most this share less, or `above` more
    double above = 0;
    Vec3 centre{};
};

struct Closing {
    voxels::Extraction walls;
    std::map<RegionId, Trust> trust{};
    RegionId highest_label = outside;  // regions with higher numbers are compartments
    std::optional<Polytope> lamella{};
};

/// The compartments that open membranes with holes bound, with a wall at each mid-surface. The
/// steps are in `sampling/`, `bending/`, `grouping/`, `painting/` and `walls/`; see
/// docs/membranes.md.
///
/// The walls do not cross. A seen wall's marker has the number and name of its membrane; bridges
/// and ends have their own. Solids keep their numbers, and new regions follow the highest label by
/// falling volume. With a box, the walls reach a little beyond it, and sheets may have the outside
/// on both sides.
/// @throws InputError if nothing is enclosed, or a seed cannot have a compartment of its own.
Closing close_membranes(const Segmentation& segmentation, const ClosingOptions& options,
                        const voxels::LabelOptions& label_options, Progress& progress);

/// Makes each closing in this process keep its parts until the next one, which then redoes only
/// those that differ. That costs memory, and changes no result.
void remember_closings();

}  // namespace tomomesh::membranes
