#pragma once

#include "tomomesh/geometry/shapes.hpp"

// Exact answers for points given as doubles, by CGAL's filtered predicates.

namespace tomomesh {

/// The sign of the tetrahedron's volume.
int orientation(const TetPoints& t);

/// Whether the three corners lie on one line.
bool is_degenerate(const TrianglePoints& t);

/// A triangle whose `min_angle_sine` is above this is not degenerate, whatever the rounding, which
/// spares the exact test.
inline constexpr double collinear_filter_sine = 1e-6;

/// Whether two triangles have a point in common apart from their shared corners and edge. A corner
/// is shared if it has the same index in both. A degenerate triangle crosses nothing.
bool triangles_cross(const TriangleIndices& a, const TrianglePoints& a_points,
                     const TriangleIndices& b, const TrianglePoints& b_points);

/// With an axis from p to q, whether the half-plane through b is reached before the one through c
/// when turning from the half-plane through a by the right-hand rule.
bool turns_before(const Vec3& p, const Vec3& q, const Vec3& a, const Vec3& b, const Vec3& c);

}  // namespace tomomesh
