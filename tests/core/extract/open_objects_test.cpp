#include <random>

#include "extracted.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/primitives.hpp"

namespace tomomesh {
namespace {

TEST(MembraneInputs, AnOpenSurfaceIsClosedRoundAnotherObject) {
    Scene scene;
    TriangleList list = make_sphere({}, 2, 4, scene.legend.add(Region{"vesicle"}));
    std::vector<char> kept(list.size());
    for (std::size_t i = 0; i < list.size(); ++i)
        kept[i] = std::abs(centroid(list.points_of(i)).z) < 1.2 ? 1 : 0;
    list.keep(kept);
    list.append(make_sphere({}, 0.5, 3, scene.legend.add(Region{"granule"})));
    scene.surface = build_surface(list);
    run_on("mesh", scene,
           closing({{"membranes", Texts{"vesicle"}}, {"ends", std::string("round")}}));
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
    const Extracted result(ContourModel{{1, 1, 5}, {object}},
                           closing({{"ends", std::string("flat")}}));
    EXPECT_WITHIN(volume_of(result.scene, "er_lumen"), pi * 40 * 40 * 60, 0.04);
    EXPECT_EQ(result.defects(), "");
}

TEST(MembraneInputs, ACloudOfPointsIsClosed) {
    std::mt19937 random;
    std::normal_distribution<double> normal;
    Contour cloud;
    while (cloud.points.size() < 3000) {
        const Vec3 direction = normalized({normal(random), normal(random), normal(random)});
        if (std::abs(direction.z) < std::abs(direction.x))
            cloud.points.push_back((50 + 0.2 * normal(random)) * direction);
    }
    const ContourObject object{
        .name = "vesicle", .kind = ContourKind::scattered, .contours = {cloud}};
    const ContourModel model{.objects = {object}};
    EXPECT_WITHIN(volume_of(Extracted(model, closing()).scene, "vesicle_lumen"), ball_volume(50),
                  0.03);
    EXPECT_SAYS(refusal([&] { Extracted(ContourModel(model)); }), "--membranes all");
}

}  // namespace
}  // namespace tomomesh
