#pragma once

#include "tomomesh/edit/guard.hpp"
#include "tomomesh/modelling/layout.hpp"

namespace tomomesh::modelling {

struct OffsetOptions {
    double distance = 0;  // outwards; inwards if it is negative
    double falloff = 0;  // along the wall; 0 for twice the distance, or three edges if that is more
    bool stops = false;  // a wall stops short of an obstacle, instead of failing
};

// These move walls along their normals, in small steps through the guard. Creases stay sharp, and
// caps and the sides of a box stay in their planes. The surface must be repaired, and stays so.
// Each throws InputError, with the place, if a wall cannot get there; or Cancelled.

/// Moves the walls round these regions and their contents. Where the same membrane goes on into
/// another region, as from a neck into its head, it follows less and less.
std::vector<Finding> offset_body(Surface& surface, const Legend& legend, const Layout& layout,
                                 const Regions& regions, const OffsetOptions& options,
                                 Progress& progress);

/// Moves these vertices, and less and less those round them. Out is towards the larger region.
std::vector<Finding> offset_part(Surface& surface, const Legend& legend, const Layout& layout,
                                 const std::vector<Vertex>& part, const OffsetOptions& options,
                                 Progress& progress);

/// For each wall: 1 if out is in front of it, -1 if behind, and 0 if it is not to be offset.
using Outward = std::function<int(const Wall&)>;

/// Towards the larger region, on all walls but sheets, caps and the sides of a box.
Outward outward_by_size(const Legend& legend, const Layout& layout);

/// The work of both, on a guarded excerpt. Each vertex moves by its share of the distance.
std::vector<Finding> push_walls(edit::Guard& guard, const Legend& legend, const Outward& outward,
                                const std::vector<double>& shares, const OffsetOptions& options,
                                Progress& progress);

/// From 1 at 0 to 0 at 1, and level at both ends.
inline double smooth_falloff(double x) {
    return x >= 1 ? 0 : 1 - x * x * (3 - 2 * x);
}

}  // namespace tomomesh::modelling
