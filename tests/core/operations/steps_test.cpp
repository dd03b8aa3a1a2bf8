#include <gtest/gtest.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

template <std::size_t K>
Report run_on(const char* operation, Scene& scene, Simplex<K> simplex,
              std::map<std::string, operations::Value> values = {}) {
    Selection selection;
    selection.surface.insert(simplex);
    Progress progress;
    return operations::run_operation(operations::find_operation(operation), scene, selection,
                                     {std::move(values)}, progress);
}

double signed_volume_of(const Scene& scene, RegionId id = 1) {
    return enclosed_volumes(flatten(scene.surface)).at(id);
}

TEST(HandEdits, ChangeTheCountsAsTheyShould) {
    Scene scene = scene_of({make_sphere({}, 1, 2)});
    const auto edge = [&](std::size_t i) { return scene.surface.at_index<2>(i); };
    const auto ends = scene.surface.name(edge(0));
    run_on("flip", scene, edge(0));
    EXPECT_FALSE(scene.surface.find(ends));
    run_on("split", scene, edge(200));
    EXPECT_EQ(scene.surface.size<3>(), 322U);
    run_on("collapse", scene, edge(400));
    EXPECT_EQ(scene.surface.size<3>(), 320U);
    run_on("delete", scene, scene.surface.at_index<1>(5));
    EXPECT_EQ(euler_by_marker(flatten(scene.surface)).at(unmarked), 1);
    run("fill-holes", scene);
    EXPECT_EQ(euler_by_marker(flatten(scene.surface)).at(unmarked), 2);
    EXPECT_NEAR(signed_volume_of(scene), 4.05, 0.05);
}

TEST(HandEdits, SayWhyAndWhereTheyAreRefused) {
    Scene scene = scene_of({make_sphere({}, 1, 2), make_sphere({}, 0.9, 2)});
    const Vertex v = scene.surface.at_index<1>(0);
    const Vec3 p = scene.surface.position(v);
    try {
        run_on("move", scene, v, {{"by", std::vector{-0.2 * p.x, -0.2 * p.y, -0.2 * p.z}}});
        FAIL();
    } catch (const InputError& error) {
        EXPECT_NE(std::string(error.what()).find("triangles would cross"), std::string::npos);
        EXPECT_LT(distance(error.position().value(), p), 0.35);
    }
    EXPECT_EQ(scene.surface.position(v), p);
}

Report move_region(Scene& scene, const std::set<RegionId>& regions, const Vec3& by) {
    Selection selection;
    for (const Triangle t : scene.surface.all<3>()) {
        if (regions.contains(scene.surface.wall(t).back)) selection.surface.insert(t);
    }
    Progress progress;
    return operations::run_operation(operations::find_operation("move"), scene, selection,
                                     {{{"by", std::vector{by.x, by.y, by.z}}}}, progress);
}

TEST(HandEdits, TakeNoBodyThroughAWallOfARepairedScene) {
    Scene scene =
        scene_of({make_sphere({}, 1, 2), make_box({{-0.25, -0.25, -0.25}, {0.25, 0.25, 0.25}}, 1),
                  make_sphere({5, 0, 0}, 1, 2)});
    Scene loose = scene;
    run("repair", scene);
    EXPECT_THROW(move_region(scene, {2}, {0, 3, 0}), InputError);  // out of the cell
    EXPECT_THROW(move_region(scene, {2}, {5, 0, 0}), InputError);  // into the other
    EXPECT_THROW(move_region(scene, {1}, {0, 3, 0}), InputError);  // away from its nucleus
    EXPECT_NO_THROW(move_region(scene, {2}, {0.3, 0, 0}));
    EXPECT_NO_THROW(move_region(scene, {1, 2}, {0, 3, 0}));
    EXPECT_NO_THROW(move_region(loose, {2}, {0, 3, 0}));
}

double linear(const Vec3& p) {
    return 1 + 2 * p.x - 3 * p.y + 0.5 * p.z;
}

template <class Mesh>
std::vector<Field> linear_field(const Mesh& mesh) {
    Field field{"heat", std::vector<double>(mesh.template index_bound<1>())};
    for (const Vertex v : mesh.template all<1>())
        field.values[v.index()] = linear(mesh.position(v));
    return {field};
}

template <class Mesh>
void expect_linear(const Mesh& mesh, const std::vector<Field>& fields, double scale = 1) {
    const auto field = std::ranges::find(fields, "heat", &Field::name);
    ASSERT_NE(field, fields.end());
    for (const Vertex v : mesh.template all<1>())
        ASSERT_NEAR(field->values.at(v.index()), linear(mesh.position(v) / scale), 1e-9);
}

TEST(VertexValues, AreInterpolatedThroughEditsOfTheSurface) {
    Scene scene = scene_of({unit_cube({}, 3)});
    scene.surface_fields = linear_field(scene.surface);
    EXPECT_EQ(count_of(run_on("split", scene, scene.surface.at_index<2>(7)), "fields_interpolated"),
              1U);
    expect_linear(scene.surface, scene.surface_fields);
    run("remesh", scene, {{"edge-length", 0.15}});
    run("curvature", scene);
    expect_linear(scene.surface, scene.surface_fields);
    EXPECT_EQ(count_of(run("transform", scene, {{"scale", 4.0}}), "fields_not_scaled"), 1U);
    expect_linear(scene.surface, scene.surface_fields, 4);
}

TEST(VertexValues, GoAlongWithVerticesThatAreMovedByHand) {
    Scene scene = scene_of({unit_cube({})});
    const std::vector<Field> fields = scene.surface_fields = linear_field(scene.surface);
    move_region(scene, {1}, {0.5, 0, 0});
    EXPECT_EQ(scene.surface_fields.at(0).values, fields[0].values);
}

TEST(VertexValues, AreInterpolatedInTheTetrahedraAndLeftOnTheirWalls) {
    Scene scene = scene_of({unit_cube({}, 6)});
    run("tetrahedralize", scene, {{"edge-length", 0.17}});
    scene.volume_fields = linear_field(*scene.volume);
    EXPECT_EQ(count_of(run("improve", scene), "fields_interpolated"), 1U);
    expect_linear(*scene.volume, scene.volume_fields);
    run("mesh", scene, {{"edge-length", 0.3}, {"scale", 2.0}});
    expect_linear(*scene.volume, scene.volume_fields, 2);
    run("surface", scene);
    expect_linear(scene.surface, scene.surface_fields, 2);
}

TEST(Steps, SayWhenCoarseningShrinksABody) {
    const auto coarsened = [](std::map<std::string, operations::Value> values) {
        Scene scene = scene_of({make_sphere({}, 1, 3)});
        const double before = signed_volume_of(scene);
        const Report report = run("coarsen-dense", scene, std::move(values));
        return std::pair(signed_volume_of(scene) < 0.9 * before, count_of(report, "body_shrunk"));
    };
    EXPECT_EQ(coarsened({{"rate", 1e9}, {"max-iter", std::int64_t{3}}, {"tolerance", 1.0}}),
              std::pair(true, std::size_t{1}));
    EXPECT_EQ(coarsened({{"rate", 1e9}, {"tolerance", 0.02}}), std::pair(false, std::size_t{0}));
}

TEST(Steps, FlipAndCorrectNormals) {
    Scene scene;
    run("cube", scene);
    run("flip-normals", scene);
    EXPECT_NEAR(signed_volume_of(scene), -8, 1e-12);
    run_on("flip-normals", scene, scene.surface.at_index<3>(9));
    run("correct-normals", scene);
    EXPECT_NEAR(signed_volume_of(scene), 8, 1e-12);
}

TEST(Steps, SplitAnObjectIntoItsPieces) {
    TriangleList both = unit_cube({});
    both.append(make_box({{2, 0, 0}, {4, 1, 1}}, 1));
    Scene scene = scene_of({both});
    run("split-pieces", scene);
    EXPECT_NEAR(signed_volume_of(scene, scene.legend.find_region("a_2")), 2, 1e-12);
}

TEST(Steps, TransformTheSceneAndItsUnit) {
    Scene scene = scene_of({unit_cube({4, 4, 4})});
    scene.unit = "nm";
    run("transform", scene,
        {{"centre", true}, {"scale", 1e-3}, {"translate", std::vector{0.0, 0.0, 1.0}}});
    EXPECT_EQ(scene.surface.bounds().high, (Vec3{5e-4, 5e-4, 1.0005}));
    EXPECT_EQ(scene.unit, "um");
}

TEST(Steps, PutCurvatureOnTheWallsOfAVolumeAndTakeItsSurface) {
    Scene scene;
    run("sphere", scene, {{"radius", 2.0}});
    run("tetrahedralize", scene);
    run("curvature", scene);
    for (const Vertex v : scene.volume->all<1>()) {
        const bool on_wall = norm(scene.volume->position(v)) > 1.999;
        EXPECT_NEAR(scene.volume_fields.at(0).values[v.index()], on_wall ? 0.5 : 0, 0.01);
    }
    run("surface", scene);
    EXPECT_TRUE(scene.volume.empty());
    EXPECT_EQ(scene.surface.size<3>(), 1280U);
}

TEST(Steps, ThatHaveNothingToChangeKeepTheTetrahedra) {
    Scene scene = scene_of({make_sphere({}, 1, 1)});
    run("tetrahedralize", scene);
    run("correct-normals", scene);
    run("split-pieces", scene);
    ASSERT_FALSE(scene.volume.empty());

    Selection inside;
    inside.volume.insert(*scene.volume->all<4>().begin());
    Progress progress;
    for (const char* name : {"smooth", "remesh", "fill-holes", "flip-normals"}) {
        EXPECT_THROW(operations::run_operation(operations::find_operation(name), scene, inside, {},
                                               progress),
                     InputError)
            << name;
    }
    EXPECT_FALSE(scene.volume.empty());
}

TEST(Steps, FillAHoleAgainOnlyBeforeMeshing) {
    Scene scene = scene_of({make_sphere({}, 1, 1), make_sphere({}, 0.5, 1)});
    const auto fill_with = [&](const std::string& what) {
        run("set-region", scene, {{"region", std::string("b")}, {"fill", what}});
    };
    run("repair", scene);
    fill_with("hole");
    EXPECT_NO_THROW(fill_with("tetrahedra"));
    fill_with("hole");
    run("tetrahedralize", scene);
    EXPECT_THROW(fill_with("tetrahedra"), InputError);
}

TEST(Parameters, AreCheckedBeforeAnyWork) {
    Scene scene = scene_of({unit_cube({})});
    EXPECT_THROW(run("smooth", scene, {{"rings", std::int64_t{0}}}), UsageError);
    EXPECT_THROW(run("smooth", scene, {{"rings", 1.5}}), UsageError);
    EXPECT_THROW(run("smooth", scene, {{"speed", 1.0}}), UsageError);
    EXPECT_THROW(run("repair", scene, {{"box", std::string("1,0,0,0,1,1")}}), UsageError);
    for (const char* text : {"", "1,5", "nan", "1e999", "2 mm"})
        EXPECT_THROW(operations::parse_number(text, "x"), UsageError) << text;
}

TEST(Cancelling, LeavesTheSceneAsItWas) {
    Scene scene = scene_of({unit_cube({})});
    Progress* running = nullptr;
    Progress progress([&](const std::string& stage, double) {
        if (stage == "Tetrahedralizing") running->cancel();
    });
    running = &progress;
    EXPECT_THROW(
        operations::run_operation(operations::find_operation("mesh"), scene, {}, {}, progress),
        Cancelled);
    EXPECT_EQ(scene.surface.size<3>(), 12U);
}

}  // namespace
}  // namespace tomomesh::testing
