#pragma once

#include "tomomesh/membranes/bending/completion.hpp"
#include "tomomesh/membranes/options.hpp"

namespace tomomesh::membranes {

/// The space that one membrane surrounds, including any bodies within it.
struct Body {
    std::shared_ptr<const SeenWall> seen{};
    std::shared_ptr<const WholeWall> wall{};
    Key key{};  // of the seen wall
    RegionId label = outside;
    RegionId solid = outside;   // the label with which the user has filled the lumen
    bool is_open = false;       // the membrane alone does not surround the body
    double slit_gap = 0;        // between the two sheets of a slit; 0 for other bodies
    std::vector<Vec3> seeds{};  // points that the body must hold
    /// For one half of a double membrane: the wall of the other half, which this wall follows.
    std::shared_ptr<const WholeWall> partner{};
    std::optional<std::size_t> parent{};  // the surrounding body, which is earlier in the list
    bool is_crista = false;               // the body opens into the space round its parent
};

/// Groups the sides of the membranes into bodies, and completes their walls. A group is a body if:
/// - its sides, once joined by least bending, surround a space;
/// - it faces another group across a slit, as in every second gap of a Golgi stack;
/// - a seed lies in front of it;
/// - it runs along a body's wall, as the other half of a double membrane;
/// - or it divides the box, with more of its wall seen than inferred.
/// The seeds are in the coordinates of the membranes. A seed that no membrane faces gets no body.
std::vector<Body> find_bodies(const MidSurface& mid, const std::vector<Seed>& seeds,
                              const ClosingBox& box, Memo& memo, Progress& progress);

}  // namespace tomomesh::membranes
