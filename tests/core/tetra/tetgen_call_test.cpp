#include "tomomesh/tetra/filling/tetgen_call.hpp"

#include <gtest/gtest.h>

#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

/// The corners of a small square that is all but plane make a Delaunay sliver. Optimizing would
/// flip it away, and so leave a point in a tetrahedron's sphere.
TEST(TetgenCall, DoesNotOptimize) {
    const TriangleList cube = unit_cube({});
    tetra::Shell shell{cube.points, cube.triangles};
    Random random(1);
    for (int square = 0; square < 100; ++square) {
        const Vec3 centre = Vec3{0.5, 0.5, 0.5} + random.vector(0.2);
        const Vec3 a = 0.03 * random.direction();
        const Vec3 b = 0.03 * normalized(perpendicular(a));
        const Vec3 warp = 3e-6 * normalized(cross(a, b));
        for (const Vec3& corner : {a + warp, b - warp, warp - a, -b - warp})
            shell.points.push_back(centre + corner);
    }
    const tetra::Filling filling = tetra::call_tetgen(shell, 0);
    ASSERT_TRUE(filling.added_points.empty());
    ASSERT_GT(filling.tets.size(), shell.points.size());
    std::size_t in_spheres = 0;
    for (const TetIndices& tet : filling.tets) {
        if (std::ranges::min(tet) < cube.points.size()) continue;
        const Vec3 corner = shell.points[tet[0]];
        const Vec3 a = shell.points[tet[1]] - corner;
        const Vec3 b = shell.points[tet[2]] - corner;
        const Vec3 c = shell.points[tet[3]] - corner;
        const Vec3 to_middle = (squared_norm(a) * cross(b, c) + squared_norm(b) * cross(c, a) +
                                squared_norm(c) * cross(a, b)) /
                               (2 * dot(a, cross(b, c)));
        for (const Vec3& p : std::span(shell.points).subspan(cube.points.size()))
            in_spheres += distance(p, corner + to_middle) < (1 - 1e-8) * norm(to_middle) ? 1U : 0U;
    }
    EXPECT_EQ(in_spheres, 0U);
}

}  // namespace
}  // namespace tomomesh::testing
