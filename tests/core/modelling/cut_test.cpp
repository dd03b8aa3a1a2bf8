#include "modelled.hpp"

namespace tomomesh::testing {
namespace {

TEST(Cut, DividesABallIntoTwoCapsWithAFlatWall) {
    Random random(1);
    for (int trial = 0; trial < 4; ++trial) {
        const Vec3 normal = random.direction();
        const double away = random.between(-0.5, 0.5);
        Scene scene = scene_of({ball({}, 1)});
        run("cut", scene, {{"plane", plane(away * normal, 3 * normal)}, {"name", "top"s}});
        expect_volumes(scene, {{"top", cap_volume(1, 1 - away)}, {"a", cap_volume(1, 1 + away)}});
        EXPECT_NEAR(marked_area(scene, "a_top"), pi * (1 - away * away), 0.01);
        for (const Triangle t : scene.surface.all<3>()) {
            if (scene.surface.wall(t).marker != scene.legend.find_marker("a_top")) continue;
            for (const Vec3& p : scene.surface.points(t)) EXPECT_NEAR(dot(p, normal), away, 1e-9);
        }
    }
}

TEST(Cut, PassesThroughVerticesAndAlongEdges) {
    for (const Vec3& normal : {Vec3{1, 0, 0}, Vec3{1, 1, 0}, Vec3{1, -1, 0}, Vec3{1, 1, 1}}) {
        Scene scene = scene_of({unit_cube({}, 4)});
        run("cut", scene, {{"plane", plane({0.5, 0.5, 0.5}, normal)}});
        expect_volumes(scene, {{"a", 0.5}, {"a_2", 0.5}}, 1e-3);
    }
}

TEST(Cut, KeepsOneSideOfAllRegionsOrOfOne) {
    const Scene cell = repaired_scene({ball({}, 2), ball({}, 1), ball({1.5, 0, 0}, 0.2)});
    Scene all = cell;
    run("cut", all, {{"plane", plane({}, {1, 0, 0})}, {"keep", "back"s}});
    expect_volumes(all, {{"a", (ball_volume(2) - ball_volume(1)) / 2}, {"b", ball_volume(1) / 2}});
    EXPECT_NEAR(marked_area(all, "a_cut"), 3 * pi, 0.05);

    Scene one = cell;
    run("cut", one, {{"plane", plane({}, {1, 0, 0})}, {"keep", "front"s}, {"region", "b"s}});
    expect_volumes(one, {{"a", ball_volume(2) - ball_volume(1) / 2 - ball_volume(0.2)},
                         {"b", ball_volume(1) / 2},
                         {"c", ball_volume(0.2)}});
    const auto is_outer = [](const Vec3& p) { return norm(p) > 1.8; };
    EXPECT_EQ(triangles_of(one, is_outer), triangles_of(cell, is_outer));
}

TEST(Cut, NearAPointTakesOnePartWithItsContentsAndLeavesNoTraceElsewhere) {
    // A shaft with two spines, of which the first holds a vesicle.
    Scene comb = repaired_scene({make_box({{0, 0, 0}, {6, 1, 1}}, 6)});
    for (const double x : {1.3, 4.3}) {
        run("union", comb,
            {{"region", "a"s},
             {"shape", "box"s},
             {"size", point(0.8, 0.8, 3)},
             {"at", point(x, 0.5, 2)}});
    }
    run("add", comb, {{"radius", 0.2}, {"at", point(1.3, 0.5, 3)}, {"name", "vesicle"s}});
    const Values cut{{"plane", plane({0, 0, 2.1}, {0, 0, 1})}, {"near", point(1.3, 0, 3)}};
    const double head = 0.64 * 1.4;
    const double all = 6 + 2 * 0.64 * 2.5;

    Scene scene = comb;
    run("cut", scene, cut);
    expect_volumes(
        scene,
        {{"a", all - head}, {"a_2", head - ball_volume(0.2)}, {"vesicle", ball_volume(0.2)}});
    const auto is_far = [](const Vec3& p) { return p.x > 3; };
    EXPECT_EQ(triangles_of(scene, is_far), triangles_of(comb, is_far));

    // The point may lie on either side of the section, and the side that is kept is still the
    // front.
    Values front = cut;
    front["near"] = point(1.3, 0, 1.8);
    front["keep"] = "front"s;
    run("cut", scene = comb, front);
    expect_volumes(scene, {{"a", head - ball_volume(0.2)}, {"vesicle", ball_volume(0.2)}});
}

TEST(Cut, NearAPointTakesAllSectionsThatPartARing) {
    Scene scene = repaired_scene({make_torus(2, 0.5, 48, 24)});
    const double half = volumes_of(scene).at("a") / 2;
    run("cut", scene, {{"plane", plane({}, {1, 0.1, 0})}, {"near", point(0, 2, 0.5)}});
    expect_volumes(scene, {{"a", half}, {"a_2", half}});
}

TEST(Cut, KeepsPaintedMarkers) {
    TriangleList painted = ball({}, 1);
    for (std::size_t i = 0; i < painted.size(); ++i)
        painted.walls[i].marker = centroid(painted.points_of(i)).z > 0.5 ? 7 : unmarked;
    Scene scene = repaired_scene({painted});
    const double area = marked_area(scene, "painted_7");
    run("cut", scene, {{"plane", plane({0.1, 0, 0}, {1, 0.3, 0.2})}});
    EXPECT_NEAR(marked_area(scene, "painted_7"), area, 0.002 * area);
}

TEST(Cut, IsRefusedIfItDividesNothing) {
    const Scene cube = repaired_scene({unit_cube({})});
    for (const double x : {3.0, 1.0, 0.0})
        EXPECT_TRUE(
            says(refusal_of("cut", cube, {{"plane", plane({x, 0, 0}, {1, 0, 0})}}), "divides no"));
    Scene scene = cube;
    EXPECT_THROW(run("cut", scene, {{"plane", plane({}, {})}}), UsageError);
}

}  // namespace
}  // namespace tomomesh::testing
