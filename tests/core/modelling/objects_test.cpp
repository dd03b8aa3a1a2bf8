#include "modelled.hpp"

namespace tomomesh::testing {
namespace {

Box bounds_of(const Scene& scene, const std::string& name) {
    const RegionId id = scene.legend.find_region(name);
    Box box;
    for (const Triangle t : scene.surface.all<3>()) {
        if (scene.surface.wall(t).front == id || scene.surface.wall(t).back == id)
            box.add(bounds(scene.surface.points(t)));
    }
    return box;
}

TEST(Objects, OneIsScaledTurnedAndMovedAboutItsCentreWithItsContents) {
    Scene scene =
        repaired_scene({ball({}, 6), make_box({{0, 0, 0}, {4, 2, 2}}, 2), ball({1, 1, 1}, 0.8)});
    const Legend legend = scene.legend;
    run("transform", scene,
        {{"region", "b"s},
         {"scale", 0.5},
         {"rotate", point(0, 0, 90)},
         {"translate", point(-2, 0, 1)}});
    expect_volumes(
        scene, {{"a", ball_volume(6) - 2}, {"b", 2 - ball_volume(0.4)}, {"c", ball_volume(0.4)}});
    EXPECT_LT(distance(bounds_of(scene, "b").low, {-0.5, 0, 1.5}), 1e-9);
    EXPECT_LT(distance(bounds_of(scene, "b").high, {0.5, 2, 2.5}), 1e-9);
    EXPECT_LT(distance(bounds_of(scene, "c").centre(), {0, 0.5, 2}), 1e-9);
    EXPECT_EQ(scene.legend, legend);
}

TEST(Objects, AloneLeavesTheContentsInPlace) {
    Scene scene = scene_of({ball({}, 2), ball({}, 1)});
    run("transform", scene, {{"region", "a"s}, {"scale", 1.5}, {"alone", true}});
    expect_volumes(scene, {{"a", ball_volume(3) - ball_volume(1)}, {"b", ball_volume(1)}});
}

TEST(Objects, ASelectionChoosesItsObject) {
    Scene scene = repaired_scene({unit_cube({}), unit_cube({3, 0, 0})});
    Selection selection;
    selection.surface.insert(scene.surface.at_index<1>(0));
    Progress progress;
    run_operation(operations::find_operation("transform"), scene, selection, {{{"scale", 2.0}}},
                  progress);
    expect_volumes(scene, {{"a", 8}, {"b", 1}}, 1e-9);
}

TEST(Objects, ValuesGoAlongWithTheirObject) {
    Scene scene = repaired_scene({unit_cube({}), unit_cube({3, 0, 0})});
    Field field{"x", {}};
    for (const Vertex v : scene.surface.all<1>())
        field.values.push_back(scene.surface.position(v).x);
    scene.surface_fields = {field};
    run("transform", scene, {{"region", "a"s}, {"translate", point(6, 0, 0)}});
    for (const Vertex v : scene.surface.all<1>()) {
        const double x = scene.surface.position(v).x;
        EXPECT_NEAR(scene.surface_fields.at(0).values[v.index()], x > 5 ? x - 6 : x, 1e-9);
    }
}

TEST(Objects, ACollisionHasItsPlaceAndCanBeResolved) {
    const Scene apart = repaired_scene({ball({}, 1), ball({5, 0, 0}, 1.5)});
    Values move{{"region", "b"s}, {"translate", point(-3.5, 0, 0)}};
    const InputError error = refusal_of("transform", apart, move);
    EXPECT_TRUE(says(error, "b would run into the wall of a") && says(error, "--overlap"));
    EXPECT_NEAR(norm(*error.position()), 1, 0.01);
    EXPECT_NEAR(distance(*error.position(), {1.5, 0, 0}), 1.5, 0.01);

    const double lens = lens_volume(1, 1.5, 1.5);
    for (const std::string overlap : {"smaller", "take", "yield"}) {
        Scene scene = apart;
        move["overlap"] = overlap;
        run("transform", scene, move);
        expect_volumes(scene, {{"a", ball_volume(1) - (overlap == "take" ? lens : 0)},
                               {"b", ball_volume(1.5) - (overlap == "take" ? 0 : lens)}});
    }
}

TEST(Objects, AHandMoveIntoAnotherBodyIsNoFold) {
    Scene scene = repaired_scene({make_sphere({}, 1, 2), make_sphere({3, 0, 0}, 1, 2)});
    Selection selection;
    for (const Vertex v : scene.surface.all<1>()) {
        if (scene.surface.position(v).x < 1.5) selection.surface.insert(v);
    }
    Progress progress;
    try {
        run_operation(operations::find_operation("move"), scene, selection,
                      {{{"by", point(2, 0, 0)}}}, progress);
        ADD_FAILURE();
    } catch (const InputError& error) {
        EXPECT_TRUE(says(error, "run into the wall of b")) << error.what();
        EXPECT_NEAR(error.position()->x, 2.5, 0.1);
    }
}

TEST(Objects, OverlappingInputsComeApartWhole) {
    const Scene input = scene_of({ball({}, 1), ball({1.5, 0, 0}, 1.5)});
    Scene scene = input;
    run("transform", scene, {{"region", "a"s}, {"translate", point(-5, 0, 0)}});
    expect_volumes(scene, {{"a", ball_volume(1)}, {"b", ball_volume(1.5)}});
    run("delete", scene = input, {{"region", "a"s}});
    expect_volumes(scene, {{"b", ball_volume(1.5)}});
}

TEST(Objects, ShapesHaveTheirVolumesAndTakeThemFromTheirHost) {
    Scene scene = scene_of({make_box({{-5, -5, -5}, {5, 5, 5}}, 1)});
    run("add", scene, {{"radius", 1.0}, {"at", point(3, 0, 0)}});
    run("add", scene,
        {{"shape", "tube"s}, {"radius", 0.5}, {"length", 6.0}, {"rotate", point(30, 0, 0)}});
    run("add", scene, {{"shape", "box"s}, {"size", point(1, 2, 3)}, {"at", point(-3, 0, 0)}});
    run("duplicate", scene, {{"region", "sphere"s}, {"translate", point(5, 0, 0)}});
    expect_volumes(scene,
                   {{"a", 1000 - ball_volume(1) - 1.5 * pi - 6},
                    {"sphere", ball_volume(1)},
                    {"sphere_2", ball_volume(1)},
                    {"tube", 1.5 * pi},
                    {"box", 6}},
                   1e-9);
    EXPECT_THROW(run("add", scene, {{"size", point(1, 1, 1)}}), UsageError);
    EXPECT_TRUE(says(refusal_of("add", scene, {{"name", "box"s}}), "taken"));
}

TEST(Objects, DeletingGivesTheSpaceBack) {
    const Scene nested = repaired_scene({ball({}, 3), ball({}, 2), ball({}, 1)});
    Scene scene = nested;
    run("delete", scene, {{"region", "b"s}});
    expect_volumes(scene, {{"a", ball_volume(3) - ball_volume(1)}, {"c", ball_volume(1)}});
    run("delete", scene = nested, {{"region", "b"s}, {"contents", true}});
    expect_volumes(scene, {{"a", ball_volume(3)}});
    EXPECT_TRUE(says(refusal_of("delete", scene, {{"region", "a"s}}), "nothing would be left"));
}

TEST(Objects, TheSpaceOfABoxCanBeDeleted) {
    Scene scene = scene_of({ball({}, 1)});
    run("repair", scene, {{"box", "-2,-2,-2,2,2,0"s}});
    run("delete", scene, {{"region", "space"s}});
    expect_volumes(scene, {{"a", ball_volume(1) / 2}});
}

TEST(Booleans, OfSpheresAgreeWithGeometry) {
    const double lens = lens_volume(1, 1.5, 1.7);
    const Scene both = scene_of({ball({}, 1), ball({1.7, 0, 0}, 1.5)});
    const Values with{{"region", "a"s}, {"with", "b"s}};
    const Values shape{{"region", "a"s}, {"radius", 1.5}, {"at", point(0, 1.7, 0)}};
    for (const auto& [input, values] : {std::pair{both, with}, {scene_of({ball({}, 1)}), shape}}) {
        Scene scene = input;
        run("union", scene, values);
        expect_volumes(scene, {{"a", ball_volume(1) + ball_volume(1.5) - lens}});
        run("difference", scene = input, values);
        expect_volumes(scene, {{"a", ball_volume(1) - lens}});
    }

    // Repair gives the overlap to the smaller ball, so only that one can still be subtracted.
    Scene scene = both;
    run("repair", scene);
    EXPECT_TRUE(says(refusal_of("difference", scene, with), "--overlap take"));
    run("difference", scene, {{"region", "b"s}, {"with", "a"s}});
    expect_volumes(scene, {{"b", ball_volume(1.5) - lens}});
}

TEST(Booleans, OfBoxesWithCommonPlanesAreExact) {
    for (const auto& [at, common] : {std::pair{Vec3{1, 0.5, 0.5}, 0.5},
                                     {Vec3{1, 1, 0.5}, 0.25},
                                     {Vec3{1.2, 1.1, 0.9}, 0.072}}) {
        const Values box{
            {"region", "a"s}, {"shape", "box"s}, {"size", point(1, 1, 1)}, {"at", numbers(at)}};
        Scene scene = scene_of({unit_cube({}, 3)});
        run("union", scene, box);
        expect_volumes(scene, {{"a", 2 - common}}, 1e-6);
        run("difference", scene = scene_of({unit_cube({}, 3)}), box);
        expect_volumes(scene, {{"a", 1 - common}}, 1e-6);
    }
}

TEST(Booleans, OfBoxesThatTouchAtAnEdgeLeaveNoPinch) {
    Scene scene = scene_of({unit_cube({}, 2)});
    run("union", scene,
        {{"region", "a"s},
         {"shape", "box"s},
         {"size", point(1, 1, 1)},
         {"at", point(1.5, 1.5, 0.5)}});
    expect_volumes(scene, {{"a", 2}});
}

TEST(Objects, AShapeWithoutAPlaceFindsRoom) {
    Scene scene = repaired_scene({ball({}, 10), ball({2, 0, 0}, 2)});
    const Values shape{{"radius", 1.0}, {"name", "new"s}};
    Values placed = shape;
    placed["at"] = point(0.3, 0, 0);
    EXPECT_TRUE(says(refusal_of("add", scene, placed), "the wall of b"));
    run("add", scene, shape);
    expect_volumes(scene, {{"a", ball_volume(10) - ball_volume(2) - ball_volume(1)},
                           {"b", ball_volume(2)},
                           {"new", ball_volume(1)}});
}

TEST(Objects, TwoThatMeetAtACornerAreNotPinchedTogether) {
    for (const std::string overlap : {"smaller", "take", "yield"}) {
        Scene scene = repaired_scene({unit_cube({}, 2)});
        run("duplicate", scene,
            {{"region", "a"s},
             {"translate", point(1, 1, 1)},
             {"name", "b"s},
             {"overlap", overlap}});
        expect_volumes(scene, {{"a", 1}, {"b", 1}});
    }
}

TEST(Objects, AUnionAlongJustAnEdgeLeavesNoPinch) {
    Scene scene = repaired_scene({make_box({{-2, -2, -2}, {2, 2, 2}}, 4), unit_cube({}, 2)});
    run("cut", scene, {{"plane", plane({0.5, 0, 0}, {0, -0.5, -1})}, {"name", "half"s}});
    run("union", scene, {{"region", "b"s}, {"with", "half"s}});
    expect_volumes(scene, {{"a", 31}, {"b", 33}});
}

TEST(Objects, ACutThatGrazesACornerLeavesRoomForTetrahedra) {
    Scene scene = repaired_scene({make_box({{-2, -2, -2}, {2, 2, 2}}, 4), unit_cube({}, 2)});
    run("cut", scene, {{"plane", plane({0.5, -0.5, 0}, {-1, -1, -1})}});
    expect_volumes(scene, {{"a", 31}, {"a_2", 32}, {"b", 1}});
    run("mesh", scene, {{"target-dihedral", 5.0}});
    EXPECT_EQ(check_mesh(scene.volume).volumes.size(), 3U);
}

}  // namespace
}  // namespace tomomesh::testing
