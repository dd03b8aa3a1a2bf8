#include <gtest/gtest.h>

#include "repaired.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/repair/repair.hpp"

namespace tomomesh::testing {
namespace {

TEST(ClipBox, ClipsToABoxWhoseSidesAreMarked) {
    const Repaired r =
        repaired({make_tube(1, 3, 16, 6)}, {{"box", std::string("-2,-2,0.7,2,2,2.2")}});
    EXPECT_NEAR(r.volumes.at(1), 1.5 * polygon_area(1, 16), 1e-9);
    EXPECT_NEAR(r.volumes.at(1) + r.volumes.at(2), 24, 1e-9);
    EXPECT_NEAR(r.area("box_zmin"), 16, 1e-9);
    EXPECT_NEAR(r.area("box_xmax"), 6, 1e-9);
}

TEST(ClipBox, CutsAFineBodyWithoutLongSlivers) {
    const double edge = 2 * std::numbers::pi / 512;
    const Repaired r =
        repaired({make_tube(1, 4 * edge, 512, 4)}, {{"box", std::string("-2,-2,0.02,2,2,1")}});
    EXPECT_NEAR(r.volumes.at(1) + r.volumes.at(2), 16 * 0.98, 1e-9);
    const Surface& surface = r.scene.surface;
    for (const Triangle t : surface.all<3>()) {
        if (surface.wall(t).marker != r.scene.legend.find_marker("box_zmin")) continue;
        const TrianglePoints p = surface.points(t);
        ASSERT_LT(std::max({distance(p[0], p[1]), distance(p[1], p[2]), distance(p[2], p[0])}),
                  50 * edge);
    }
}

/// The smallest angle, in radians, between two triangles at an edge.
double sharpest_wedge(const Surface& surface) {
    double most = -1;
    for (const Edge e : surface.all<2>()) {
        const Vec3& a = surface.position(surface.vertices(e)[0]);
        const Vec3& b = surface.position(surface.vertices(e)[1]);
        std::vector<Vec3> normals;
        for (const Triangle t : surface.cofaces(e)) {
            const Vec3 normal = unit_normal({a, b, surface.position(opposite(surface, t, e))});
            for (const Vec3& other : normals) most = std::max(most, dot(normal, other));
            normals.push_back(normal);
        }
    }
    return std::acos(std::min(most, 1.0));
}

TEST(ClipBox, LeavesNoTriangleLyingOnAnotherInATiltedSide) {
    for (unsigned seed = 0; seed < 20; ++seed) {
        Random random(seed);
        Scene scene = scene_of({roughened(make_sphere({}, 1, 3), 0.02, random)});
        const Vec3 x = random.direction();
        const Vec3 y = perpendicular(x);
        const Vec3 z = cross(x, y);
        Progress progress;
        repair::repair(
            scene,
            {.box = Box{}, .lamella = parallelepiped(-2 * x - 2 * y - 0.5 * z, {4 * x, 4 * y, z})},
            progress);
        EXPECT_GT(sharpest_wedge(scene.surface), radians(1)) << seed;
    }
}

}  // namespace
}  // namespace tomomesh::testing
