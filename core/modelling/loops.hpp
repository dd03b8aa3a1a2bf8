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
/// a disc outside the solid, which fills the tunnel. A handle loop bounds one inside, which cuts
/// the handle.
struct ShellLoops {
    std::size_t genus = 0;
    std::vector<EdgeLoop> tunnels;  // independent of each other, and the shortest first
    std::vector<EdgeLoop> handles;
};

/// Grows shortest-path trees for short loops (Erickson and Whittlesey 2005), and tells their kind
/// by their linking numbers (Dey, Fan and Wang 2013). There are rarely fewer loops of a kind than
/// the genus.
/// @throws Cancelled.
ShellLoops find_loops(const Surface& surface, const Regions& solid, const Shell& shell,
                      const Progress& progress);

/// The number of handles, by the Euler characteristic.
std::size_t genus_of(const Surface& surface, const Regions& solid, const Shell& shell);

}  // namespace tomomesh::modelling
