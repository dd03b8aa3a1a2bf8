#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/lists.hpp"

// Closed shapes to model with, wound outwards, with region 1 inside them.

namespace tomomesh::modelling {

/// A cylinder with flat ends, widened to have exactly the volume of the true cylinder.
/// Precondition: the ends differ.
TriangleList make_tube(const Vec3& from, const Vec3& to, double radius);

TriangleList make_block(const Vec3& centre, const Vec3& size);

/// The convex hull of balls round the points.
/// @throws Cancelled.
TriangleList make_hull(const std::vector<Vec3>& points, double radius, const Progress& progress);

}  // namespace tomomesh::modelling
