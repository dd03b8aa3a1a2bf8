#pragma once

#include "tomomesh/membranes/bending/completion.hpp"
#include "tomomesh/membranes/options.hpp"

namespace tomomesh::membranes {

/// All that one membrane surrounds, with any bodies within it.
struct Body {
    std::shared_ptr<const SeenWall> seen{};
    std::shared_ptr<const WholeWall> wall{};
    Key key{};  // of the seen wall
    RegionId label = outside;
    RegionId solid = outside;   // with which the user has filled it
    bool is_open = false;       // its membrane alone does not surround it
    double slit_gap = 0;        // between its two sheets, if it is a slit
    std::vector<Vec3> seeds{};  // that it must hold
    std::shared_ptr<const WholeWall>
        partner{};                        // the other half of a double membrane, which it follows
    std::optional<std::size_t> parent{};  // the body round it, which comes earlier
    bool is_crista = false;               // it opens into the space round its parent
};

/// Groups the sides of the membranes into bodies, and completes their walls. A group is a body if:
/// - joined by least bending, it surrounds something;
/// - it faces another across a slit, as every other gap of a stack does;
/// - a seed lies before it;
/// - it runs along a body's wall, as the other half of a double membrane;
/// - or it divides the box, with more of its wall seen than inferred.
/// The seeds are in the coordinates of the membranes. A seed that no membrane faces gets no body.
std::vector<Body> find_bodies(const MidSurface& mid, const std::vector<Seed>& seeds,
                              const ClosingBox& box, Memo& memo, Progress& progress);

}  // namespace tomomesh::membranes
