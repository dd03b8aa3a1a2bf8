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
    Regions hosts{};  // in which copies may lie; with given places, empty for anywhere
    double gap = 0;   // that is kept clear round each copy; 0 for a tenth of its radius

    /// Whether a copy may have its centre at a point in a region. Empty if it may anywhere.
    std::function<bool(const Vec3&, RegionId)> allows{};
};

/// Random sequential addition: uniform places and orientations are drawn, and those without room
/// are passed over. The same seed gives the same places. There are fewer than `count` if the room
/// runs out. The body's centre must be the origin.
/// @throws Cancelled.
std::vector<Placement> place_at_random(const Surface& surface, const Layout& layout,
                                       const Body& body, std::size_t count, std::uint64_t seed,
                                       const ScatterOptions& options, Progress& progress);

/// The same for given places, in their order. Those without room get no placement.
std::vector<std::optional<Placement>> place_at(const Surface& surface, const Body& body,
                                               const std::vector<Motion>& places,
                                               const ScatterOptions& options, Progress& progress);

/// Moves a body to the nearest place of a grid over the surface where it has room, if there is one.
void move_to_room(const Surface& surface, Body& body, Progress& progress);

/// Each copy's regions are new ones, with a running number after their names. The name of its
/// largest region is `name`, unless that is empty. `settle_walls` must follow.
void add_copies(Surface& surface, Legend& legend, const Body& body,
                const std::vector<Placement>& placements, const std::string& name);

}  // namespace tomomesh::modelling
