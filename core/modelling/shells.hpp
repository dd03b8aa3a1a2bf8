#pragma once

#include "tomomesh/modelling/layout.hpp"

namespace tomomesh::modelling {

/// A wall, seen from the solid on one side of it.
struct Side {
    Triangle triangle;
    bool front = false;  // the solid lies in front of the triangle

    /// Wound to face out of the solid.
    Corners corners(const Surface& surface) const {
        const Corners c = surface.corners(triangle);
        return front ? Corners{c[0], c[2], c[1]} : c;
    }
    RegionId beyond(const Surface& surface) const {
        return front ? surface.wall(triangle).back : surface.wall(triangle).front;
    }
};

/// One connected part of the boundary of a solid.
struct Shell {
    std::vector<Side> sides;
    double volume = 0;  // negative for the wall of a cavity
};

/// The boundary of the solid that these regions make up. Sheets are no part of it.
/// Precondition: the surface is repaired.
std::vector<Shell> shells_of(const Surface& surface, const Regions& solid);

/// As above, but looks only at `walls`, which must include the whole boundary.
std::vector<Shell> shells_of(const Surface& surface, const Regions& solid,
                             const std::vector<Triangle>& walls);

/// The candidates whose centres lie inside the solid that these sides bound. The sides together
/// must be closed.
std::vector<Triangle> triangles_within(const Surface& surface, const std::vector<Side>& boundary,
                                       const std::vector<Triangle>& candidates);

/// The next side of the solid's boundary, across the edge `e` of `side`.
Side next_side(const Surface& surface, const Regions& solid, const Side& side, Edge e);

}  // namespace tomomesh::modelling
