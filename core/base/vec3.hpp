#pragma once

#include <cmath>
#include <cstddef>
#include <string>

namespace tomomesh {

/// A point or a direction in space.
struct Vec3 {
    double x = 0;
    double y = 0;
    double z = 0;

    double& operator[](std::size_t axis) { return axis == 0 ? x : (axis == 1 ? y : z); }
    double operator[](std::size_t axis) const { return axis == 0 ? x : (axis == 1 ? y : z); }

    friend bool operator==(const Vec3&, const Vec3&) = default;
    friend Vec3 operator+(const Vec3& a, const Vec3& b) {
        return {a.x + b.x, a.y + b.y, a.z + b.z};
    }
    friend Vec3 operator-(const Vec3& a, const Vec3& b) {
        return {a.x - b.x, a.y - b.y, a.z - b.z};
    }
    friend Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
    friend Vec3 operator*(double s, const Vec3& a) { return {s * a.x, s * a.y, s * a.z}; }
    friend Vec3 operator*(const Vec3& a, double s) { return s * a; }
    friend Vec3 operator/(const Vec3& a, double s) { return {a.x / s, a.y / s, a.z / s}; }
    Vec3& operator+=(const Vec3& b) { return *this = *this + b; }
    Vec3& operator-=(const Vec3& b) { return *this = *this - b; }
};

inline double dot(const Vec3& a, const Vec3& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Vec3 cross(const Vec3& a, const Vec3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline double squared_norm(const Vec3& a) {
    return dot(a, a);
}

inline double norm(const Vec3& a) {
    return std::sqrt(dot(a, a));
}

inline double distance(const Vec3& a, const Vec3& b) {
    return norm(a - b);
}

/// The unit vector along `a`, or zero if `a` is zero.
inline Vec3 normalized(const Vec3& a) {
    const double length = norm(a);
    return length > 0 ? (1 / length) * a : Vec3{};
}

/// Halfway between two points. A coordinate in which they agree is kept exactly.
inline Vec3 midpoint(const Vec3& a, const Vec3& b) {
    return 0.5 * (a + b);
}

inline bool is_finite(const Vec3& a) {
    return std::isfinite(a.x) && std::isfinite(a.y) && std::isfinite(a.z);
}

/// "(x, y, z)", for messages.
std::string to_string(const Vec3& point);

}  // namespace tomomesh
