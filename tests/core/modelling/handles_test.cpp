#include "tomomesh/modelling/handles.hpp"

#include "modelled.hpp"

namespace tomomesh::testing {
namespace {

std::vector<modelling::Flaw> flaws_of(const Scene& scene) {
    return modelling::find_flaws(scene.surface, scene.legend, {1}, Progress());
}

std::array<std::size_t, 3> betti_of(const Scene& scene) {
    volumes_of(scene);
    return analysis::betti_by_region(scene.surface).at(1);
}

TEST(Handles, ATorusHasItsTwoShortestLoopsHoweverItLies) {
    Random random(2);
    for (const auto& [major, minor] : {std::pair{2.0, 0.3}, {1.0, 0.8}, {1.0, 0.5}}) {
        Scene scene = repaired_scene({make_torus(major, minor, 40, 30)});
        run("transform", scene, {{"rotate", numbers(random.vector(180))}});
        const auto flaws = flaws_of(scene);
        ASSERT_EQ(flaws.size(), 1U);
        EXPECT_NEAR(flaws[0].tunnel.length, 2 * pi * (major - minor), 0.02 * (major - minor));
        EXPECT_NEAR(flaws[0].handle.length, 2 * pi * minor, 0.02 * minor);
        EXPECT_LT(norm(flaws[0].tunnel.centre()), 0.01);
        EXPECT_NEAR(norm(flaws[0].handle.centre()), major, 0.01);
    }
}

TEST(Handles, EitherRemedyLeavesABall) {
    const Scene ring = repaired_scene({make_torus(1, 0.5, 40, 20)});
    for (const std::string fix : {"fill", "cut"}) {
        Scene scene = ring;
        run("handles", scene, {{"fix", fix}});
        EXPECT_EQ(betti_of(scene), (std::array<std::size_t, 3>{1, 0, 1}));
        const double change = volumes_of(scene).at("a") / volumes_of(ring).at("a") - 1;
        EXPECT_NEAR(change, fix == "fill" ? 0.025 : -0.025, 0.025);
    }
}

TEST(Handles, EachTunnelIsFoundAndCanBeFilledAlone) {
    Scene scene = scene_of({make_box({{0, 0, 0}, {9, 3, 2}}, 12)});
    const std::array radii{0.2, 0.35, 0.5};
    for (std::size_t i = 0; i < radii.size(); ++i) {
        run("difference", scene,
            {{"region", "a"s},
             {"shape", "tube"s},
             {"radius", radii[i]},
             {"length", 3.0},
             {"at", point(1.6 + 3.0 * static_cast<double>(i), 1.4, 1)}});
    }
    const auto flaws = flaws_of(scene);
    ASSERT_EQ(flaws.size(), 3U);
    for (std::size_t i = 0; i < radii.size(); ++i) {
        EXPECT_NEAR(flaws[i].tunnel.length, 2 * pi * radii[i], 0.1 * radii[i]);
        EXPECT_NEAR(flaws[i].place().x, 1.6 + 3.0 * static_cast<double>(i), 0.01);
    }
    const std::size_t triangles = scene.surface.size<3>();
    EXPECT_EQ(count_of(run("handles", scene), "handle"), 3U);
    EXPECT_EQ(scene.surface.size<3>(), triangles);

    run("handles", scene, {{"fix", "fill"s}, {"near", point(4.6, 1.4, 1)}});
    EXPECT_EQ(betti_of(scene)[1], 4U);
    run("handles", scene, {{"fix", "auto"s}, {"shorter-than", 2.0}});
    ASSERT_EQ(flaws_of(scene).size(), 1U);
    EXPECT_NEAR(flaws_of(scene)[0].place().x, 7.6, 0.01);
}

TEST(Handles, AnEmptyCavityIsFilledAndAnOrganelleStays) {
    Scene scene = scene_of({make_box({{-3, -3, -3}, {3, 3, 3}}, 1), unit_cube({1, 1, 1})});
    run("difference", scene, {{"region", "a"s}, {"radius", 1.0}, {"at", point(-1, 0, 0)}});
    const auto flaws = flaws_of(scene);
    ASSERT_EQ(flaws.size(), 1U);
    EXPECT_NEAR(flaws[0].volume, ball_volume(1), 1e-9);
    run("handles", scene, {{"fix", "auto"s}});
    expect_volumes(scene, {{"a", 215}, {"b", 1}}, 1e-9);
}

}  // namespace
}  // namespace tomomesh::testing
