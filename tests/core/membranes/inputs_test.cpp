// Membranes that do not come as one label image.

#include "phantom.hpp"
#include "tomomesh/model/primitives.hpp"

namespace tomomesh {
namespace {

Report run(const char* operation, Scene& scene, std::map<std::string, Value> values) {
    Progress progress;
    return run_operation(find_operation(operation), scene, {}, {std::move(values)}, progress);
}

double volume_of(const Scene& scene, const std::string& name) {
    return measure_regions(scene.surface).at(scene.legend.find_region(name)).volume;
}

void add_image(Scene& scene, const char* name, const std::function<double(const Vec3&)>& value) {
    scene.sources.push_back(
        std::make_shared<Source>(Source{name, make_image({56, 56, 56}, value)}));
}

constexpr Vec3 centre{27.4, 27.7, 27.2};

TEST(MembraneInputs, MasksInSeveralFilesAreOneImageNamedAfterThem) {
    Scene scene;
    add_image(scene, "grey.mrc", [](const Vec3& p) { return std::sin(p.x * p.y + p.z); });
    add_image(scene, "outer.mrc.gz", [](const Vec3& p) { return 255 * on_sphere(p, centre, 23); });
    add_image(scene, "inner.mrc", [](const Vec3& p) { return 255 * on_sphere(p, centre, 15); });
    add_image(scene, "granule.tif", [](const Vec3& p) { return distance(p, centre) < 7; });
    run("extract", scene, closing({{"membranes", Texts{"outer,inner.mrc"}}}));
    EXPECT_WITHIN(volume_of(scene, "outer_lumen"), ball_volume(23) - ball_volume(15), 0.02);
    EXPECT_WITHIN(volume_of(scene, "inner_lumen"), ball_volume(15) - ball_volume(7), 0.02);
    EXPECT_WITHIN(volume_of(scene, "granule"), ball_volume(7), 0.03);
    EXPECT_WITHIN(marked_area(scene, "inner"), 4 * pi * 15 * 15, 0.02);
}

TEST(MembraneInputs, TouchingMasksShareAWallAndANumberMeansEachFilesOwn) {
    Scene scene;
    const auto within = [](const Vec3& p) { return distance(p, centre) < 20; };
    add_image(scene, "left.mrc", [&](const Vec3& p) { return within(p) && p.x < 27.5; });
    add_image(scene, "right.mrc", [&](const Vec3& p) { return within(p) && p.x > 27.5; });
    run("extract", scene, {{"labels", Texts{"1"}}});
    EXPECT_TRUE(scene.repaired);
    EXPECT_WITHIN(marked_area(scene, "left_right"), pi * 20 * 20, 0.1);
    run("extract", scene, {{"merge", Texts{"right,left"}}});
    EXPECT_WITHIN(volume_of(scene, "right"), ball_volume(20), 0.01);
}

TEST(MembraneInputs, AnOpenSurfaceIsClosedRoundAnotherObject) {
    Scene scene;
    TriangleList list = make_sphere({}, 2, 4, scene.legend.add(Region{"vesicle"}));
    std::vector<char> kept(list.size());
    for (std::size_t i = 0; i < list.size(); ++i)
        kept[i] = std::abs(centroid(list.points_of(i)).z) < 1.2 ? 1 : 0;
    list.keep(kept);
    list.append(make_sphere({}, 0.5, 3, scene.legend.add(Region{"granule"})));
    scene.surface = build_surface(list);
    run("mesh", scene, closing({{"membranes", Texts{"vesicle"}}, {"ends", std::string("round")}}));
    EXPECT_WITHIN(volume_of(scene, "vesicle_lumen"), ball_volume(2) - ball_volume(0.5), 0.03);
    EXPECT_WITHIN(volume_of(scene, "granule"), ball_volume(0.5), 0.03);
    EXPECT_WITHIN(marked_area(scene, "vesicle"), 4 * pi * 2 * 1.2, 0.1);
}

TEST(MembraneInputs, OpenContoursAreClosed) {
    ContourObject object{.name = "er", .kind = ContourKind::open};
    for (int z = 0; z <= 12; ++z) {
        Contour& contour = object.contours.emplace_back();
        for (int degree = 10; degree <= 350; degree += 10)
            contour.points.push_back(
                {40 * std::cos(radians(degree)), 40 * std::sin(radians(degree)), 1.0 * z});
    }
    const Extracted result(ContourModel{{1, 1, 5}, {object}}, closing());
    EXPECT_WITHIN(volume_of(result.scene, "er_lumen"), pi * 40 * 40 * 60, 0.04);
    EXPECT_EQ(result.defects(), "");
}

}  // namespace
}  // namespace tomomesh
