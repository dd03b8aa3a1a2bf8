#pragma once

#include "tomomesh/modelling/objects.hpp"

// Copies of a body that touch nothing: no wall of the surface, and no other copy.

namespace tomomesh::modelling {

/// Where a copy goes, and the region that it takes its space from.
struct Placement {
    Motion motion;
    RegionId host = outside;
};

struct ScatterOptions {
    Regions hosts{};  // the regions that copies may lie in; for `place_at`, empty means any
    double gap = 0;   // the clearance around each copy; 0 for a tenth of its radius

    /// Whether a copy may have its centre at a point in a region. If empty, any point is allowed.
    std::function<bool(const Vec3&, RegionId)> allows{};
};

/// Random sequential addition: uniform places and orientations are drawn, and those without room
/// are passed over. The same seed gives the same places. There are fewer than `count` if the room
/// runs out. The body's centre must be the origin.
/// @throws Cancelled.
std::vector<Placement> place_at_random(const Surface& surface, const Layout& layout,
                                       const Body& body, std::size_t count, std::uint64_t seed,
                                       const ScatterOptions& options, Progress& progress);

/// Places copies at the given places, in their order. A place without room gets no placement.
std::vector<std::optional<Placement>> place_at(const Surface& surface, const Body& body,
                                               const std::vector<Motion>& places,
                                               const ScatterOptions& options, Progress& progress);

/// Moves a body to the nearest point where it has room, out of a coarse grid of points in and
/// around the surface. If there is no such point, the body stays where it is.
void move_to_room(const Surface& surface, Body& body, Progress& progress);

/// Adds a copy of the body at each placement. Each copy gets new regions, with a running number
/// after their names. A copy's largest region is named after `name`, unless `name` is empty.
/// `settle_walls` must follow.
void add_copies(Surface& surface, Legend& legend, const Body& body,
                const std::vector<Placement>& placements, const std::string& name);

}  // namespace tomomesh::modelling
