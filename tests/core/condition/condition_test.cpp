#include <gtest/gtest.h>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/analysis/quality.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

using Values = std::map<std::string, Value>;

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
                      std::pair{"normal-smooth", Values{{"numiter", std::int64_t{3}}}},
                      std::pair{"decimate", Values{{"ratio", 0.1}}},
                      std::pair{"coarsen-dense",
                                Values{{"rate", 8.0}, {"numiter", std::int64_t{2}}}},
                      std::pair{"coarsen-flat", Values{{"rate", 0.3}}},
                      std::pair{"refine", Values{}}, std::pair{"remesh", Values{}}));

TEST(Smooth, RaisesTheAnglesOfARoughSphereAndFlattensItsBumps) {
    Random random(1);
    Scene scene = scene_of({roughened(make_sphere({}, 1, 3), 0.04, random)});
    const auto roughness = [&] {
        double sum = 0;
        for (const VertexData& v : scene.surface.all_data<1>())
            sum += std::pow(norm(v.position) - 1, 2);
        return sum;
    };
    const double angle = measure_quality(scene.surface).smallest;
    run("smooth", scene);
    EXPECT_GT(measure_quality(scene.surface).smallest, angle + 10);
    const double before = roughness();
    run("normal-smooth", scene, {{"numiter", std::int64_t{2}}});
    EXPECT_LT(roughness(), 0.7 * before);
}

TEST(Smooth, MovesOnlyWhatIsSelected) {
    Random random(1);
    Scene scene = scene_of({roughened(make_sphere({}, 1, 2), 0.05, random)});
    const Surface before = scene.surface;
    Selection selection;
    for (const Vertex v : before.all<1>()) {
        if (before.position(v).z > 0) selection.surface.insert(v);
    }
    Progress progress;
    run_operation(find_operation("smooth"), scene, selection, {}, progress);
    for (const Vertex v : before.all<1>())
        EXPECT_EQ(scene.surface.position(v) != before.position(v), selection.surface.contains(v));
}

TEST(Decimate, ReachesTheCountAndStaysOnTheSphere) {
    Scene scene = scene_of({make_sphere({1e5, 0, 0}, 1, 4)});
    run("decimate", scene, {{"triangles", std::int64_t{500}}});
    EXPECT_EQ(scene.surface.size<3>(), 500U);
    for (const VertexData& v : scene.surface.all_data<1>())
        EXPECT_NEAR(distance(v.position, {1e5, 0, 0}), 1, 0.03);
    EXPECT_EQ(count_of(run("decimate", scene, {{"triangles", std::int64_t{1}}}), "target_missed"),
              1U);
}

TEST(Refine, MakesFourLikeTrianglesOfEach) {
    Scene scene = scene_of({make_sphere({}, 1, 1)});
    const double angle = measure_quality(scene.surface).smallest;
    run("refine", scene);
    EXPECT_EQ(scene.surface.size<3>(), 320U);
    EXPECT_NEAR(measure_quality(scene.surface).smallest, angle, 1e-9);
}

TEST(Remesh, SmoothsVoxelStepsAwayAndKeepsEachVolume) {
    Scene scene;
    run("sample", scene);
    run("repair", scene);
    const auto before = enclosed_volumes(flatten(scene.surface));
    run("remesh", scene);
    EXPECT_GT(measure_quality(scene.surface).smallest, 25);
    for (const auto& [id, volume] : enclosed_volumes(flatten(scene.surface)))
        EXPECT_NEAR(volume / before.at(id), 1, 0.005);
}

TEST(Remesh, FollowsTheEdgeLengthOfTheSceneAndOfAMarker) {
    TriangleList cube = unit_cube({});
    cube.walls[0].marker = cube.walls[1].marker = 5;
    Scene scene = scene_of({cube});
    scene.legend.markers[5].edge_length = 0.04;
    run("remesh", scene, {{"edge-length", 0.2}});
    std::map<double, double> counts;  // of the triangles on the sides x = 0 and x = 1
    for (const Triangle t : scene.surface.all<3>()) ++counts[centroid(scene.surface.points(t)).x];
    const auto edge = [](double triangles) {
        return std::sqrt(4 / std::numbers::sqrt3 / triangles);
    };
    EXPECT_NEAR(edge(counts[0]), 0.04, 0.01);
    EXPECT_NEAR(edge(counts[1]), 0.2, 0.05);
}

TEST(Remesh, RefusesAnEdgeLengthThatCannotFitInMemory) {
    Scene scene = scene_of({unit_cube({})});
    EXPECT_THROW(run("remesh", scene, {{"edge-length", 1e-7}}), InputError);
    EXPECT_EQ(scene.surface.size<3>(), 12U);
}

}  // namespace
}  // namespace tomomesh::testing
