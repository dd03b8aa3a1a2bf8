#include "modelled.hpp"
#include "tomomesh/modelling/solids.hpp"

namespace tomomesh::testing {
namespace {

TEST(Offset, OfSpheresAndBoxesAgreesWithGeometry) {
    for (const double by : {0.4, -0.05, -0.35}) {
        Scene round = scene_of({ball({}, 1)});
        run("offset", round, {{"distance", by}});
        expect_volumes(round, {{"a", ball_volume(1 + by)}});
        for (const int cells : {1, 8}) {
            Scene box = scene_of({make_box({{0, 0, 0}, {1, 2, 1.5}}, cells)});
            run("transform", box, {{"rotate", point(cells * 5, cells * 3, 0)}});
            run("offset", box, {{"distance", by}, {"region", "a"s}});
            expect_volumes(box, {{"a", (1 + 2 * by) * (2 + 2 * by) * (1.5 + 2 * by)}});
        }
    }
}

TEST(Offset, MovesARoughWallAsAWhole) {
    Random random(3);
    for (const double by : {0.3, -0.3}) {
        Scene scene = repaired_scene({roughened(make_sphere({}, 1, 3), 0.03, random)});
        run("offset", scene, {{"distance", by}});
        expect_volumes(scene, {{"a", ball_volume(1 + by)}}, 0.04);
    }
}

TEST(Offset, MovesOnlyTheOuterWallAndStopsAtObstacles) {
    const Scene cell =
        repaired_scene({make_sphere({}, 3, 3), ball({1, 0, 0}, 1), ball({1, 0, 0}, 0.5)});
    Scene scene = cell;
    run("offset", scene, {{"distance", 0.5}, {"region", "b"s}});
    EXPECT_NEAR(volumes_of(scene).at("b"), ball_volume(1.5) - ball_volume(0.5), 0.1);
    EXPECT_EQ(scene.legend, cell.legend);

    const InputError error = refusal_of("offset", cell, {{"distance", 1.3}, {"region", "b"s}});
    EXPECT_TRUE(says(error, "run into the wall of a")) << error.what();
    EXPECT_NEAR(norm(*error.position()), 3, 0.1);
    EXPECT_TRUE(
        says(refusal_of("offset", cell, {{"distance", -0.7}, {"region", "b"s}}), "wall of c"));

    const Report report =
        run("offset", scene = cell, {{"distance", 1.3}, {"region", "b"s}, {"overlap", "stop"s}});
    EXPECT_EQ(count_of(report, "offset_stopped"), 1U);
    const double within = lens_volume(2.3, 3, 1) - ball_volume(0.5);
    EXPECT_NEAR(volumes_of(scene).at("b"), within, 0.03 * within);
}

TEST(Offset, RefusesToTurnABodyInsideOut) {
    for (const TriangleList& body : {make_sphere({}, 1, 2), unit_cube({}, 1), unit_cube({}, 4)})
        refusal_of("offset", scene_of({body}), {{"distance", -1.2}});
    refusal_of("offset", scene_of({make_sphere({}, 1, 2), make_sphere({30, 0, 0}, 20, 3)}),
               {{"distance", -1.2}});
}

TEST(Offset, ClosesANarrowSlotWithAWarning) {
    Scene scene = scene_of({ball({}, 10)});
    run("difference", scene,
        {{"region", "a"s}, {"shape", "box"s}, {"size", point(4, 0.4, 6)}, {"at", point(0, 0, 10)}});
    const Report report = run("offset", scene, {{"distance", 1.0}});
    EXPECT_EQ(count_of(report, "offset_stopped"), 1U);
    expect_volumes(scene, {{"a", ball_volume(11)}});
}

TEST(Offset, WidensANeckBetweenFlatWalls) {
    for (const double by : {0.3, -0.3}) {
        Scene scene = scene_of({modelling::make_tube({0, 0, 0}, {0, 0, 10}, 1)});
        run("cut", scene, {{"plane", plane({0, 0, 4}, {0, 0, 1})}, {"name", "neck"s}});
        run("cut", scene, {{"plane", plane({0, 0, 6}, {0, 0, 1})}, {"name", "head"s}});
        run("offset", scene, {{"distance", by}, {"region", "neck"s}, {"falloff", 1.5}});
        const double section = pi * (1 + by) * (1 + by);
        EXPECT_NEAR(volumes_of(scene).at("neck"), 2 * section, 0.02 * section);
        EXPECT_NEAR(marked_area(scene, "neck_head"), section, 0.01 * section);
        for (const Vertex v : scene.surface.all<1>()) {
            const Vec3& p = scene.surface.position(v);
            if (std::abs(p.z - 5) > 2.6) EXPECT_LT(std::hypot(p.x, p.y), 1.01);
        }
    }
}

TEST(Offset, OfASelectionFadesOut) {
    Scene scene = scene_of({ball({}, 1)});
    Selection selection;
    for (const Vertex v : scene.surface.all<1>()) {
        if (scene.surface.position(v).z > 0.9) selection.surface.insert(v);
    }
    Progress progress;
    run_operation(operations::find_operation("offset"), scene, selection,
                  {{{"distance", 0.1}, {"falloff", 0.6}}}, progress);
    std::size_t between = 0;
    for (const Vertex v : scene.surface.all<1>()) {
        const Vec3& p = scene.surface.position(v);
        if (p.z > 0.92 * norm(p)) EXPECT_NEAR(norm(p), 1.1, 0.002);
        if (p.z < 0.45) EXPECT_NEAR(norm(p), 1, 1e-12);
        between += std::abs(norm(p) - 1.05) < 0.03 ? 1 : 0;
    }
    EXPECT_GT(between, 50U);
    volumes_of(scene);
}

TEST(Brush, RaisesARidgeOnLargeTrianglesAndLeavesTheWallBehind) {
    Scene scene = repaired_scene({make_box({{0, 0, 0}, {10, 10, 0.5}}, 1)});
    run("brush", scene,
        {{"stroke", std::vector<double>{3, 5, 0.5, 7, 5, 0.5}},
         {"radius", 1.0},
         {"distance", 0.2}});
    EXPECT_NEAR(scene.surface.bounds().high.z, 0.7, 0.01);
    EXPECT_EQ(scene.surface.bounds().low.z, 0);
    // The falloff integrates to 1 across the line, and to 0.3 pi over the two ends.
    EXPECT_NEAR(volumes_of(scene).at("a") - 50, 0.2 * (4 + 0.3 * pi), 0.1);
    EXPECT_TRUE(says(refusal_of("brush", scene, {{"stroke", point(5, 5, 9)}, {"radius", 1.0}}),
                     "touches no wall"));
}

TEST(Brush, SmoothsOnlyUnderItself) {
    Random random(5);
    const Scene rough = repaired_scene({roughened(ball({}, 1), 0.015, random)});
    Scene scene = rough;
    run("brush", scene, {{"stroke", point(0, 0, 1)}, {"radius", 0.8}, {"mode", "smooth"s}});
    const auto roughness = [](const Scene& of) {
        double sum = 0;
        for (const Vertex v : of.surface.all<1>()) {
            if (of.surface.position(v).z > 0.93) sum += std::abs(norm(of.surface.position(v)) - 1);
        }
        return sum;
    };
    EXPECT_LT(roughness(scene), 0.6 * roughness(rough));
    const auto is_far = [](const Vec3& p) { return p.z < 0.4; };
    EXPECT_EQ(triangles_of(scene, is_far), triangles_of(rough, is_far));
}

}  // namespace
}  // namespace tomomesh::testing
