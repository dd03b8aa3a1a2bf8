#pragma once

#include <array>
#include <cstdint>
#include <numbers>

#include "tomomesh/geometry/box.hpp"

namespace tomomesh {

using TrianglePoints = std::array<Vec3, 3>;
using TetPoints = std::array<Vec3, 4>;
using TriangleIndices = std::array<std::uint32_t, 3>;
using TetIndices = std::array<std::uint32_t, 4>;

/// The corners of each face of a positive tetrahedron, wound to face out. Face i lacks corner i.
inline constexpr std::array<std::array<std::size_t, 3>, 4> outward_faces{
    {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};

constexpr double degrees(double angle) {
    return angle * 180 / std::numbers::pi;
}

constexpr double radians(double angle) {
    return angle * std::numbers::pi / 180;
}

/// The angle between two directions, in radians.
inline double angle_between(const Vec3& a, const Vec3& b) {
    return std::atan2(norm(cross(a, b)), dot(a, b));
}

/// The normal by the right-hand rule, as long as twice the area.
inline Vec3 area_normal(const TrianglePoints& t) {
    return cross(t[1] - t[0], t[2] - t[0]);
}

inline Vec3 unit_normal(const TrianglePoints& t) {
    return normalized(area_normal(t));
}

inline double area(const TrianglePoints& t) {
    return norm(area_normal(t)) / 2;
}

inline Vec3 centroid(const TrianglePoints& t) {
    return t[0] + (1.0 / 3) * ((t[1] - t[0]) + (t[2] - t[0]));
}

inline Vec3 centroid(const TetPoints& t) {
    return 0.25 * (t[0] + t[1] + t[2] + t[3]);
}

inline Box bounds(const TrianglePoints& t) {
    Box box{t[0], t[0]};
    box.add(t[1]);
    box.add(t[2]);
    return box;
}

/// The volume is positive if the normal of the first three corners points towards the fourth.
inline double signed_volume(const TetPoints& t) {
    return dot(cross(t[1] - t[0], t[2] - t[0]), t[3] - t[0]) / 6;
}

/// The sine of the smallest angle: 0 if degenerate, 0.866 if equilateral.
inline double min_angle_sine(const TrianglePoints& t) {
    const double a = squared_norm(t[1] - t[0]);
    const double b = squared_norm(t[2] - t[1]);
    const double c = squared_norm(t[0] - t[2]);
    const double longest_two = std::max({a * b, b * c, c * a});
    return longest_two > 0 ? std::sqrt(squared_norm(area_normal(t)) / longest_two) : 0;
}

/// The smallest angle, in degrees.
inline double min_angle(const TrianglePoints& t) {
    return degrees(std::asin(min_angle_sine(t)));
}

/// The smallest dihedral angle, in degrees.
double min_dihedral(const TetPoints& t);

/// Lengthens a step until it goes at least `length` along a unit direction.
inline void extend_along(Vec3& step, const Vec3& direction, double length) {
    step += std::max(0.0, length - dot(step, direction)) * direction;
}

/// A unit vector at right angles to the unit vector `n`.
inline Vec3 perpendicular(const Vec3& n) {
    // With this threshold, the chosen vector is at least 0.6 long before it is normalized.
    constexpr double near_x_axis = 0.6;
    return normalized(std::abs(n.x) < near_x_axis ? Vec3{0, -n.z, n.y} : Vec3{-n.y, n.x, 0});
}

}  // namespace tomomesh
