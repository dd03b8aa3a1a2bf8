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
    double reach = 0;  // a membrane that ends this near to a side is continued to the side

    ClosingBox() = default;
    explicit ClosingBox(Polytope sides);

    /// Whether a rim lies near a side of the box, and the point lies from the rim towards that
    /// side.
    bool carries_on(const Vec3& rim, const Vec3& point) const;
    bool carries_on(const Vec3& rim, const Vec3& point, const HalfSpace& side) const;
};

/// A body's whole wall: the sites that were seen, and then those that were inferred.
struct WholeWall {
    std::vector<MidSample> sites{};
    Key key{};
    std::size_t seen = 0;   // how many of the sites were seen
    double step = 0;        // between inferred sites
    double level = 0.5;     // the winding number that closes any remaining gap
    double seen_share = 0;  // of the area within the box
    PointIndex index{};
    WindingNumber winding{};
    WallMoments moments{};
    Box bounds{};

    bool contains(const Vec3& p) const { return bounds.contains(p) && winding(p) > level; }
};

/// What is known of a body apart from its own membrane.
struct Surroundings {
    std::vector<InnerPoint> inner{};     // points that the body must hold
    const WholeWall* partner = nullptr;  // the other half of a double membrane
    bool is_open = false;  // the membrane does not surround the body, so no winding limit applies
};

/// The winding number of two sheets midway between them: its upper quartile, so that the rims do
/// not count.
double winding_in_slit(const SeenWall& seen, double gap);

/// The wall of two sheets that face each other across a narrow gap. No smooth wall joins their
/// rims, so the sheets are continued straight to any near side of the box, and the winding number
/// closes the rest. The part of one sheet that far overhangs the other is left out.
WholeWall complete_slit(const SeenWall& seen, double gap, const ClosingBox& box);

/// Continues a seen wall along the zero set of its spline. The spline of a straight tube never
/// closes, so the wall is also limited to the space where the winding number of the membrane is
/// high enough.
WholeWall complete_wall(const SeenWall& seen, const Surroundings& surroundings,
                        const ClosingBox& box, const Progress& progress);

}  // namespace tomomesh::membranes
