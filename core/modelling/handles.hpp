#pragma once

#include "tomomesh/modelling/loops.hpp"

// What the Betti numbers count, found in space. The surface must be repaired.

namespace tomomesh::modelling {

/// A handle of a region, with the tunnel under it; or a cavity in a region.
struct Flaw {
    RegionId region = outside;
    EdgeLoop tunnel{};  // round the opening, which filling closes; it may be missing
    EdgeLoop handle{};  // round the bridge, which cutting parts; it may be missing too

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

/// The handles of these regions, with the shortest loop first; and then their cavities. A cavity
/// that holds another object, as a cell holds its nucleus, is no flaw.
/// @throws Cancelled.
std::vector<Flaw> find_flaws(const Surface& surface, const Legend& legend, const Regions& regions,
                             const Progress& progress);

/// "a handle of dendrite: its tunnel is 0.3 round and its bridge 1.2", in the legend's names.
std::string describe(const Flaw& flaw, const Legend& legend);

/// Fills a tunnel or a cavity, or cuts through a handle. It adds or takes away a lens over the
/// loop, which is as thin as will do. `settle_walls` must follow.
/// @throws InputError if no lens removes the handle and leaves the region in one piece; Cancelled.
void remove_flaw(Surface& surface, const Legend& legend, const Flaw& flaw, bool fills,
                 Progress& progress);

}  // namespace tomomesh::modelling
