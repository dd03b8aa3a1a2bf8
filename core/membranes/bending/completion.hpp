#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/membranes/bending/seen_wall.hpp"
#include "tomomesh/membranes/bending/spline.hpp"
#include "tomomesh/membranes/bending/winding.hpp"

namespace tomomesh::membranes {

/// The box that closes whatever reaches it. It may have no sides.
struct ClosingBox {
    /// Bodies reach this many voxels beyond the box, so that it cuts them and does not graze them.
    static constexpr double margin = 4;

    Polytope solid{};
    Box bounds{};
    double reach = 0;  // a membrane that ends this near to a side is carried on to it

    ClosingBox() = default;
    explicit ClosingBox(Polytope sides);

    /// Whether the way from a rim to a point is one on which the membrane is carried to a side.
    bool carries_on(const Vec3& rim, const Vec3& point) const;
    bool carries_on(const Vec3& rim, const Vec3& point, const HalfSpace& side) const;
};

/// A body's whole wall: the sites that were seen, and then those that were inferred.
struct WholeWall {
    std::vector<MidSample> sites{};
    Key key{};
    std::size_t seen = 0;
    double step = 0;        // between inferred sites
    double level = 0.5;     // of the winding number, across what is still open
    double seen_share = 0;  // of the area within the box
    PointIndex index{};
    WindingNumber winding{};
    WallMoments moments{};
    Box bounds{};

    bool contains(const Vec3& p) const { return bounds.contains(p) && winding(p) > level; }
};

/// What is known of a body apart from its own membrane.
struct Surroundings {
    std::vector<InnerPoint> inner{};     // that it must hold
    const WholeWall* partner = nullptr;  // the other half of a double membrane, which it follows
    bool is_open = false;  // its membrane does not surround it, so the wall is far longer
};

/// How far two sheets wind round the points midway between them, where they do so well.
double winding_in_slit(const SeenWall& seen, double gap);

/// The wall of two sheets that face each other across a narrow gap. No smooth wall joins their
/// rims, so they go straight on to any near side of the box, and the winding number closes the
/// rest. Where one overhangs the other by far, it is left out.
WholeWall complete_slit(const SeenWall& seen, double gap, const ClosingBox& box);

/// Carries a wall on along the zero set of its spline. A straight tube would never close, so
/// the wall also keeps to where the membrane, carried on to any near side of the box, still winds
/// round it.
WholeWall complete_wall(const SeenWall& seen, const Surroundings& surroundings,
                        const ClosingBox& box, const Progress& progress);

}  // namespace tomomesh::membranes
