#pragma once

#include "tomomesh/model/lists.hpp"

// Generated shapes, wound outwards, with `region` inside them.

namespace tomomesh {

/// Each triangle split into four, at the middles of its sides. The old points come first.
TriangleList subdivided(const TriangleList& list);

/// An icosahedron whose triangles are split into four, `subdivisions` times, on a sphere.
TriangleList make_sphere(const Vec3& centre, double radius, int subdivisions, RegionId region = 1);

/// A `make_sphere` of region 1, scaled to have exactly the volume of the true sphere.
TriangleList make_ball(const Vec3& centre, double radius, int subdivisions);

/// A box whose sides are grids of `cells` by `cells` squares. The sides come in the order -x, +x,
/// -y, +y, -z, +z.
TriangleList make_box(const Box& box, int cells, RegionId region = 1);

}  // namespace tomomesh
