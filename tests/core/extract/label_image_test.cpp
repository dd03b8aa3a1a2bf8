#include "label_images.hpp"

namespace tomomesh {
namespace {

constexpr Vec3 mask_centre{27.4, 27.7, 27.2};

void add_image(Scene& scene, const char* name, const std::function<double(const Vec3&)>& value) {
    scene.sources.push_back(
        std::make_shared<Source>(Source{name, make_image({56, 56, 56}, value)}));
}

TEST(MembraneInputs, MasksInSeveralFilesAreOneImageNamedAfterThem) {
    Scene scene;
    add_image(scene, "grey.mrc", [](const Vec3& p) { return std::sin(p.x * p.y + p.z); });
    add_image(scene, "outer.mrc.gz",
              [](const Vec3& p) { return 255 * on_sphere(p, mask_centre, 23); });
    add_image(scene, "inner.mrc",
              [](const Vec3& p) { return 255 * on_sphere(p, mask_centre, 15); });
    add_image(scene, "granule.tif", [](const Vec3& p) { return distance(p, mask_centre) < 7; });
    run_on("extract", scene, closing({{"membranes", Texts{"outer,inner.mrc"}}}));
    EXPECT_WITHIN(volume_of(scene, "outer_lumen"), ball_volume(23) - ball_volume(15), 0.02);
    EXPECT_WITHIN(volume_of(scene, "inner_lumen"), ball_volume(15) - ball_volume(7), 0.02);
    EXPECT_WITHIN(volume_of(scene, "granule"), ball_volume(7), 0.03);
    EXPECT_WITHIN(marked_area(scene, "inner"), 4 * pi * 15 * 15, 0.02);
}

TEST(MembraneInputs, TouchingMasksShareAWallAndANumberMeansEachFilesOwn) {
    Scene scene;
    const auto within = [](const Vec3& p) { return distance(p, mask_centre) < 20; };
    add_image(scene, "left.mrc", [&](const Vec3& p) { return within(p) && p.x < 27.5; });
    add_image(scene, "right.mrc", [&](const Vec3& p) { return within(p) && p.x > 27.5; });
    run_on("extract", scene, {{"labels", Texts{"1"}}});
    EXPECT_TRUE(scene.repaired);
    EXPECT_WITHIN(marked_area(scene, "left_right"), pi * 20 * 20, 0.1);
    run_on("extract", scene, {{"merge", Texts{"right,left"}}});
    EXPECT_WITHIN(volume_of(scene, "right"), ball_volume(20), 0.01);
}

TEST(MembraneInputs, MasksThatOverlapSayWhatEachHasLost) {
    Scene scene;
    const auto block = [](double from, double to) {
        return [=](const Vec3& p) { return p.x >= from && p.x < to && p.y < 10 && p.z < 10; };
    };
    add_image(scene, "long.mrc", block(0, 20));
    add_image(scene, "short.mrc", block(17, 27));
    add_image(scene, "copy.mrc", block(17, 27));
    std::string said;
    for (const Finding& finding : run_on("extract", scene, {}).findings) said += finding.message;
    for (const char* words : {"long and short overlap in 300 voxels, which went to short",
                              "copy and short overlap in 1000 voxels", "nothing is left of copy"})
        EXPECT_NE(said.find(words), std::string::npos) << said;
    EXPECT_WITHIN(volume_of(scene, "long"), 1700, 0.02);
}

}  // namespace
}  // namespace tomomesh
