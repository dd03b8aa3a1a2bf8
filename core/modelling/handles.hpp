#pragma once

#include "tomomesh/modelling/loops.hpp"

// Locates the handles and cavities that the Betti numbers count. The surface must be repaired.

namespace tomomesh::modelling {

/// A handle of a region, with the tunnel under it; or a cavity in a region.
struct Flaw {
    RegionId region = outside;
    EdgeLoop tunnel{};  // the loop around the opening, which filling closes; may be empty
    EdgeLoop handle{};  // the loop around the bridge, which cutting severs; may be empty

    /// For a cavity alone: its volume, its box and the regions in it.
    double volume = 0;
    Box box{};
    Regions contents{};

    bool is_cavity() const { return volume > 0; }

    /// Whether filling is the smaller change.
    bool prefers_filling() const {
        return handle.points.empty() || (!tunnel.points.empty() && tunnel.length <= handle.length);
    }
    const EdgeLoop& shortest_loop() const { return prefers_filling() ? tunnel : handle; }
    Vec3 place() const { return is_cavity() ? box.centre() : shortest_loop().centre(); }
};

/// The handles of these regions, with the shortest loop first, followed by their cavities. A cavity
/// that holds another object, as a cell holds its nucleus, is not a flaw.
/// @throws Cancelled.
std::vector<Flaw> find_flaws(const Surface& surface, const Legend& legend, const Regions& regions,
                             const Progress& progress);

/// Describes a flaw, as in "a handle of dendrite, 0.3 round its tunnel, 1.2 round its bridge".
std::string describe(const Flaw& flaw, const Legend& legend);

/// Fills a tunnel or a cavity, or cuts through a handle. For a handle, a lens (the thickened convex
/// hull of the loop) is added or taken away. Several thicknesses are tried until one works.
/// `settle_walls` must follow.
/// @throws InputError if no lens removes the handle and leaves the region in one piece; Cancelled.
void remove_flaw(Surface& surface, const Legend& legend, const Flaw& flaw, bool fills,
                 Progress& progress);

}  // namespace tomomesh::modelling
