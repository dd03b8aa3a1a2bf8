#pragma once

#include <optional>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/modelling/layout.hpp"

namespace tomomesh::modelling {

/// The front is the side that the plane's normal points to.
enum class Kept { both, front, back };

struct CutOptions {
    HalfSpace plane{};
    Kept kept = Kept::both;
    Regions regions{};  // the regions to cut; empty for all, or for the body at `near`

    /// Limits the cut to the cross-section nearest to this point, and to any other cross-sections
    /// that must be cut to separate the two sides of the nearest.
    std::optional<Vec3> near{};

    std::string name{};       // of the part in front; by default its region's name plus a number
    std::string wall_name{};  // of the new walls' marker; by default each wall gets its own
};

/// Divides regions along a plane. The part behind keeps its region, and the new walls are flat and
/// marked as caps. A part that is not kept goes to the region round it. `settle_walls` must follow.
/// Precondition: the surface is repaired, and `layout` is its own.
/// @throws InputError if the plane divides nothing; Cancelled.
std::vector<Finding> cut(Surface& surface, Legend& legend, const Layout& layout,
                         const CutOptions& options, Progress& progress);

}  // namespace tomomesh::modelling
