#pragma once

#include "tomomesh/edit/guard.hpp"
#include "tomomesh/modelling/layout.hpp"

namespace tomomesh::modelling {

struct OffsetOptions {
    double distance = 0;  // outwards; inwards if it is negative
    // The distance along the wall over which the offset fades out. With 0, it is twice the
    // `distance`, or three edges if that is more.
    double falloff = 0;
    bool stops = false;  // a wall stops short of an obstacle, instead of failing
};

// These functions move walls along their normals, in small steps through the guard. Creases stay
// sharp, and caps and the sides of a box stay in their planes. The surface must be repaired, and
// stays so. Each throws InputError, with the place, if a wall cannot move the whole distance; or
// Cancelled.

/// Moves the walls around these regions and their contents. Where the same membrane continues into
/// another region, as from a spine's neck into its head, the offset fades out.
std::vector<Finding> offset_body(Surface& surface, const Legend& legend, const Layout& layout,
                                 const Regions& regions, const OffsetOptions& options,
                                 Progress& progress);

/// Moves these vertices, and fades the offset out around them. Outwards means towards the larger
/// region.
std::vector<Finding> offset_part(Surface& surface, const Legend& legend, const Layout& layout,
                                 const std::vector<Vertex>& part, const OffsetOptions& options,
                                 Progress& progress);

/// For each wall: 1 if its front faces outwards, -1 if its back does, and 0 if the wall is not to
/// be offset.
using Outward = std::function<int(const Wall&)>;

/// Takes outwards to be towards the larger region. Sheets, caps and the sides of a box get 0.
Outward outward_by_size(const Legend& legend, const Layout& layout);

/// The core of `offset_body` and `offset_part`, on a guarded excerpt. Each vertex moves by its
/// share of the distance.
std::vector<Finding> push_walls(edit::Guard& guard, const Legend& legend, const Outward& outward,
                                const std::vector<double>& shares, const OffsetOptions& options,
                                Progress& progress);

/// From 1 at 0 to 0 at 1, and level at both ends.
inline double smooth_falloff(double x) {
    return x >= 1 ? 0 : 1 - x * x * (3 - 2 * x);
}

}  // namespace tomomesh::modelling
