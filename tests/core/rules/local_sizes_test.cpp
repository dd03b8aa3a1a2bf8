#include <gtest/gtest.h>

#include "cube_and_ball.hpp"
#include "tomomesh/rules/local_sizes.hpp"
#include "tomomesh/support/checks.hpp"

namespace tomomesh::testing {
namespace {

TEST(LocalSizes, HoldWhereTheirRulesDoAndTheSmallestWins) {
    Scene scene = cube_and_ball();
    run("repair", scene);
    const SizeField size = rules::local_sizes({"50 nm in region b", "0.02 within 350 nm of floor"},
                                              "local-size", scene, Progress());
    EXPECT_DOUBLE_EQ(size({0.5, 0.5, 0.5}), 0.05);
    EXPECT_DOUBLE_EQ(size({0.5, 0.5, 0.34}), 0.02);
    EXPECT_EQ(size({0.15, 0.2, 0.8}), Box::infinity);
}

TEST(LocalSizes, RefineTheWallsThereAndNowhereElse) {
    Scene scene = cube_and_ball();
    run("mesh", scene, {{"edge-length", 0.1}, {"local-size", Texts{"25 nm within 0.1 of floor"}}});
    check_mesh(scene.volume);
    const auto mean_edge = [&](double height) {
        double sum = 0;
        double count = 0;
        for (const Edge e : scene.surface.all<2>()) {
            const auto [a, b] = scene.surface.vertices(e);
            if (scene.surface.position(a).z + scene.surface.position(b).z != 2 * height) continue;
            sum += scene.surface.length(e);
            ++count;
        }
        return sum / count;
    };
    EXPECT_NEAR(mean_edge(0), 0.025, 0.005);
    EXPECT_NEAR(mean_edge(1), 0.1, 0.02);
}

TEST(LocalSizes, FindABallOrBoxThatIsFarSmallerThanTheElementsRoundIt) {
    const Vec3 inside{0.313, 0.427, 0.561};
    const Vec3 on_wall{0.313, 0.427, 0};
    for (const auto& [rule, centre] :
         {std::pair{"ball 0.313,0.427,0.561,0.004", inside},
          {"box 0.309,0.423,0.557,0.317,0.431,0.565", inside},
          {"ball 0.313,0.427,0,0.004", on_wall},
          {"marker a_outside and ball 0.313,0.427,0.001,0.004", on_wall}}) {
        Scene scene = scene_of({unit_cube({})});
        run("mesh", scene, {{"local-size", Texts{std::string("0.001 ") + rule}}});
        check_mesh(scene.volume);
        double sum = 0;
        double count = 0;
        for (const Edge e : scene.volume->all<2>()) {
            const auto [a, b] = scene.volume->vertices(e);
            const std::array ends{scene.volume->position(a), scene.volume->position(b)};
            if (distance(midpoint(ends[0], ends[1]), centre) > 0.003) continue;
            sum += distance(ends[0], ends[1]);
            ++count;
        }
        EXPECT_LT(sum / count, 0.0016) << rule;
    }
}

}  // namespace
}  // namespace tomomesh::testing
