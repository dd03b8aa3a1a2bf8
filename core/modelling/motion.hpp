#pragma once

#include <array>

#include "tomomesh/base/vec3.hpp"

namespace tomomesh::modelling {

/// A rotation and a uniform scaling about the origin, followed by a shift.
struct Motion {
    std::array<Vec3, 3> axes{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};  // where x, y and z go
    Vec3 shift{};

    Vec3 turn(const Vec3& v) const { return v.x * axes[0] + v.y * axes[1] + v.z * axes[2]; }
    Vec3 operator()(const Vec3& p) const { return turn(p) + shift; }

    /// The point that this motion takes to `p`.
    Vec3 undo(const Vec3& p) const {
        const Vec3 q = p - shift;
        return Vec3{dot(q, axes[0]), dot(q, axes[1]), dot(q, axes[2])} / squared_norm(axes[0]);
    }

    Motion then(const Motion& next) const {
        return {{next.turn(axes[0]), next.turn(axes[1]), next.turn(axes[2])}, next(shift)};
    }
};

/// Turns about x, then y, then z, by so many degrees each. Right angles are exact.
Motion rotation(const Vec3& angles);

/// Scales and turns about `centre`, and then shifts.
Motion motion_about(const Vec3& centre, double scale, const Vec3& angles, const Vec3& shift);

}  // namespace tomomesh::modelling
