#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/modelling/shells.hpp"

namespace tomomesh::modelling {

/// A closed path along the edges of a surface.
struct EdgeLoop {
    std::vector<Vec3> points;
    double length = 0;

    Vec3 centre() const;
};

/// Each handle of a solid has two loops (Dey, Li, Sun and Cohen-Steiner 2008). A tunnel loop bounds
/// a disc outside the solid, which would fill the tunnel. A handle loop bounds a disc inside the
/// solid, which would cut the handle.
struct ShellLoops {
    std::size_t genus = 0;
    std::vector<EdgeLoop> tunnels;  // independent of each other, and the shortest first
    std::vector<EdgeLoop> handles;
};

/// Finds short loops by growing shortest-path trees (Erickson and Whittlesey 2005), and tells
/// tunnel loops from handle loops by their linking numbers (Dey, Fan and Wang 2013). In rare cases,
/// fewer loops of a kind are found than the genus.
/// @throws Cancelled.
ShellLoops find_loops(const Surface& surface, const Regions& solid, const Shell& shell,
                      const Progress& progress);

/// The number of handles, by the Euler characteristic.
std::size_t genus_of(const Surface& surface, const Regions& solid, const Shell& shell);

}  // namespace tomomesh::modelling
