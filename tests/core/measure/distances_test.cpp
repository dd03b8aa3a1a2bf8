#include <gtest/gtest.h>

#include <numbers>

#include "results.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/sources/source.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

using std::numbers::pi;
using namespace std::string_literals;

TEST(ConcentricShells, ThicknessAndDistanceAreWithinTwoPercentEverywhere) {
    Scene scene = scene_of({make_sphere({}, 10, 4), make_sphere({}, 7, 3)});
    run("distance", scene, {{"from", "b"s}, {"to", "a"s}});
    EXPECT_NEAR(range_of(scene).first, 3, 0.06);
    EXPECT_NEAR(range_of(scene).second, 3, 0.06);
    run("thickness", scene, {{"region", "a"s}});
    EXPECT_NEAR(range_of(scene).first, 3, 0.06);
    EXPECT_NEAR(range_of(scene).second, 3, 0.06);
    run("thickness", scene, {{"region", "b"s}, {"name", "core"s}});
    EXPECT_EQ(scene.surface_fields[0].name, "core_thickness");
    EXPECT_NEAR(range_of(scene).first, 14, 0.28);
    EXPECT_NEAR(range_of(scene).second, 14, 0.28);
    EXPECT_THROW(run("distance", scene, {{"from", "b"s}, {"to", "a"s}}), InputError);
}

TEST(ConcentricShells, TheMeansAreWithinTwoPercentFromVoxels) {
    Image image;
    image.grid.size = {66, 66, 66};
    std::vector<std::uint8_t> voxels;
    for (int i = 0; i < 66 * 66 * 66; ++i) {
        const std::array index{i % 66, i / 66 % 66, i / 66 / 66};
        const double r = norm(Vec3{index[0] - 32.3, index[1] - 32.6, index[2] - 32.1});
        voxels.push_back(r < 20 ? 2 : r < 30 ? 1 : 0);
    }
    image.voxels = voxels;
    Scene scene;
    scene.sources = {std::make_shared<Source>(Source{"shells", image, "mm"})};
    run("set-unit", scene, {{"to", "nm"s}});
    for (const char* step : {"extract", "mesh"}) {
        SCOPED_TRACE(step);
        run(step, scene);
        EXPECT_EQ(scene.unit, "nm");
        EXPECT_NEAR(figure(run("thickness", scene, {{"region", "1"s}}), "thickness_mean"), 10, 0.2);
        const Report report =
            run("distance", scene, {{"from", "region 2"s}, {"to", "region outside"s}});
        EXPECT_NEAR(figure(report, "distance_mean"), 10, 0.2);
    }
}

TEST(Distance, ReachesIntoTheTetrahedraAtAnyThreadCountAndScalesWithThem) {
    Scene scene = scene_of({unit_cube({}, 4)});
    run("mark", scene, {{"name", "floor"s}, {"where", "box -1,-1,-1,2,2,0"s}});
    run("mesh", scene, {{"edge-length", 0.1}});
    for (const int threads : {1, 0}) {
        set_thread_count(threads);
        run("distance", scene, {{"to", "floor"s}});
        run("transform", scene, {{"scale", 3.0}});
        for (const Vertex v : scene.volume->all<1>())
            ASSERT_NEAR(scene.volume_fields[0].values[v.index()], scene.volume->position(v).z,
                        1e-9);
    }
}

TEST(Contacts, AreTheCapsOfABallThatLieCloseToTwoPlanes) {
    // The planes are 0.1 and 0.2 from the ball, and a cap of height h has an area of 2 pi r h.
    TriangleList both = make_square(0.5, 2);
    both.append(make_square(-0.6, 2));
    Scene scene = scene_of({make_sphere({0.5, 0.5, 0}, 0.4, 5), both});
    scene.unit = "um";
    const std::map<std::string, operations::Value> asked{
        {"from", "a"s}, {"to", "b"s}, {"within", "300nm"s}};
    const Report report = run("contacts", scene, asked);
    EXPECT_EQ(figure(report, "contact_sites"), 2);
    EXPECT_NEAR(number(scene, "contact_1", "area") / (2 * pi * 0.4 * 0.2), 1, 0.02);
    EXPECT_NEAR(number(scene, "contact_2", "area") / (2 * pi * 0.4 * 0.1), 1, 0.02);
    EXPECT_NEAR(number(scene, "contact_1", "contact_distance_mean"), 0.2, 0.004);
    EXPECT_EQ(number(scene, "contact_1", "pieces"), 1);
    EXPECT_THROW(run("contacts", scene, asked), InputError);
    const Report none = run("contacts", scene,
                            {{"from", "a"s}, {"to", "b"s}, {"within", "0.05"s}, {"name", "near"s}});
    EXPECT_EQ(count_of(none, "no_contact"), 1U);
}

TEST(Contacts, KeepTheMarkersThatWereThere) {
    Scene scene = scene_of({unit_cube({}, 4), make_square(1.1, 2)});
    run("mark", scene, {{"name", "half"s}, {"where", "box -1,-1,0.99,0.5,2,1.01"s}});
    for (const std::string name : {"contact", "again"})
        run("contacts", scene, {{"from", "a"s}, {"to", "b"s}, {"within", "0.11"s}, {"name", name}});
    EXPECT_NEAR(number(scene, "half+contact_1+again_1", "area"), 0.5, 1e-12);
    for (const auto& [name, area] : {std::pair{"half", 0.5}, {"contact_1", 1}, {"again_1", 1}}) {
        Scene marked = scene;
        run("mark", marked, {{"name", "chosen"s}, {"where", "marker "s + name}});
        EXPECT_NEAR(number(marked, "chosen", "area"), area, 1e-12) << name;
    }
}

}  // namespace
}  // namespace tomomesh::testing
