#include <gtest/gtest.h>

#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

using Values = std::map<std::string, operations::Value>;

/// Two rough shells that are closer than their edges are long. The inner one has a painted cap.
Scene thin_gap(unsigned seed) {
    Random random(seed);
    TriangleList inner = roughened(make_sphere({}, 0.95, 3), 0.01, random);
    for (std::size_t i = 0; i < inner.size(); ++i)
        inner.walls[i].marker = centroid(inner.points_of(i)).z > 0.5 ? 7 : unmarked;
    Scene scene = scene_of({roughened(make_sphere({}, 1, 3), 0.01, random), inner});
    run("repair", scene);
    return scene;
}

class EveryOperation : public ::testing::TestWithParam<std::pair<const char*, Values>> {};

TEST_P(EveryOperation, KeepsNestedShellsApartWithTheirTopologyAndMarkers) {
    for (unsigned seed = 0; seed < 3; ++seed) {
        Scene scene = thin_gap(seed);
        const Legend legend = scene.legend;
        const TriangleList before = flatten(scene.surface);
        run(GetParam().first, scene, GetParam().second);
        const TriangleList after = flatten(scene.surface);
        EXPECT_NE(after.points, before.points);
        EXPECT_EQ(count_crossings(after), 0U);
        EXPECT_EQ(euler_by_marker(after), euler_by_marker(before));
        EXPECT_EQ(enclosed_volumes(after).size(), 2U);
        EXPECT_EQ(scene.legend, legend);
        EXPECT_NEAR(area_of(after, 7) / area_of(before, 7), 1, 0.15);
    }
}

TEST_P(EveryOperation, KeepsTheEdgesAndCornersOfACube) {
    // Its grid is uneven, so that there is something to do.
    TriangleList cube = unit_cube({}, 8);
    for (Vec3& p : cube.points) p = {p.x * p.x, p.y * (2 - p.y), p.z};
    Scene scene = scene_of({cube});
    run(GetParam().first, scene, GetParam().second);
    const TriangleList after = flatten(scene.surface);
    EXPECT_NEAR(enclosed_volumes(after).at(1), 1, 1e-12);
    EXPECT_NEAR(area_of(after, unmarked), 6, 1e-12);
    for (const Vec3& corner : unit_cube({}).points)
        EXPECT_EQ(std::ranges::count(after.points, corner), 1);
}

INSTANTIATE_TEST_SUITE_P(
    Conditioning, EveryOperation,
    ::testing::Values(std::pair{"smooth", Values{{"max-iter", std::int64_t{20}}}},
                      std::pair{"normal-smooth", Values{{"max-iter", std::int64_t{3}}}},
                      std::pair{"decimate", Values{{"ratio", 0.1}}},
                      std::pair{"coarsen-dense",
                                Values{{"rate", 8.0}, {"max-iter", std::int64_t{2}}}},
                      std::pair{"coarsen-flat", Values{{"rate", 0.3}}},
                      std::pair{"refine", Values{}}, std::pair{"remesh", Values{}}));

}  // namespace
}  // namespace tomomesh::testing
