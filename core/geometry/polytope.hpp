#pragma once

#include <string>
#include <vector>

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh {

/// The points behind a plane.
struct HalfSpace {
    Vec3 normal{};  // of unit length, pointing out
    Vec3 point{};   // on the plane
    std::string name{};

    /// How far a point lies beyond the plane; negative within.
    double excess(const Vec3& p) const { return dot(normal, p - point); }
};

/// A bounded convex solid, given as an intersection of half-spaces.
struct Polytope {
    std::vector<HalfSpace> sides{};

    /// The largest excess over all sides. For a point inside, this is minus the distance to the
    /// nearest side.
    double excess(const Vec3& p) const {
        double most = -Box::infinity;
        for (const HalfSpace& side : sides) most = std::max(most, side.excess(p));
        return most;
    }
    bool contains(const Vec3& p) const { return excess(p) <= 0; }

    std::vector<Vec3> corners() const;

    /// The indices into `corners()` of the corners that lie on a side, wound to face out. The list
    /// is empty if the side cuts nothing off.
    std::vector<std::uint32_t> face(const HalfSpace& side) const;
};

/// The six sides, named "xmin" to "zmax", of the solid that three edges span from a corner.
Polytope parallelepiped(const Vec3& corner, const std::array<Vec3, 3>& edges);

/// The sides "bottom" and "top" of the thinnest slab that holds the points, among those whose
/// normal is within `steepest` radians of the unit vector `axis`.
/// Precondition: there are points.
std::array<HalfSpace, 2> thinnest_slab(const std::vector<Vec3>& points, const Vec3& axis,
                                       double steepest);

}  // namespace tomomesh
