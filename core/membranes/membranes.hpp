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
    double seen_share = 0;  // of the wall's area, without the sides of the box
    double volume = 0;
    /// Nine times in ten, the true volume lies between `volume` times 1 - below and 1 + above.
    double below = 0;
    double above = 0;
    Vec3 centre{};
};

struct Closing {
    voxels::Extraction walls;
    std::map<RegionId, Trust> trust{};
    RegionId highest_label = outside;  // regions with higher numbers are compartments
    std::optional<Polytope> lamella{};
};

/// Closes open membranes into compartments, with a wall at the mid-surface of each membrane. The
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

/// Makes each call of `close_membranes` keep its intermediate results, so that the next call redoes
/// only the parts whose input has changed. This costs memory, and changes no result.
void remember_closings();

}  // namespace tomomesh::membranes
