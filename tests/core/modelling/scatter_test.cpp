#include "modelled.hpp"
#include "tomomesh/model/centres.hpp"

namespace tomomesh::testing {
namespace {

std::vector<Vec3> centres_of_copies(const Scene& scene, const std::string& stem) {
    std::vector<Vec3> centres;
    for (const auto& [id, mass] : region_masses(scene.surface)) {
        if (scene.legend.region_name(id).starts_with(stem)) centres.push_back(mass.centre);
    }
    return centres;
}

TEST(Scatter, KeepsTheGapAndTheRuleAndFollowsItsSeed) {
    const Scene cell = repaired_scene({make_sphere({}, 10, 3), make_sphere({}, 3, 3)});
    Values values{{"region", "a"s}, {"count", std::int64_t{20}},
                  {"radius", 0.8},  {"gap", 0.3},
                  {"name", "v"s},   {"where", "within 3 of region b"s}};
    Scene scene = cell;
    run("scatter", scene, values);
    const std::vector<Vec3> centres = centres_of_copies(scene, "v_");
    ASSERT_EQ(centres.size(), 20U);
    for (const Vec3& centre : centres) {
        EXPECT_GT(norm(centre), 4.07);
        EXPECT_LT(norm(centre), 6);
        for (const Vec3& other : centres)
            EXPECT_TRUE(other == centre || distance(other, centre) > 1.89);
    }
    EXPECT_NEAR(volumes_of(scene).at("a"), volumes_of(cell).at("a") - 20 * ball_volume(0.8), 1e-6);
    run("scatter", scene = cell, values);
    EXPECT_EQ(centres_of_copies(scene, "v_"), centres);
    values["seed"] = std::int64_t{2};
    run("scatter", scene = cell, values);
    EXPECT_NE(centres_of_copies(scene, "v_"), centres);
}

TEST(Scatter, FitsLongBodiesIntoAThinRegion) {
    Scene scene = scene_of(
        {make_box({{0, 0, 0}, {10, 10, 1.5}}, 1), make_box({{1, 1, 0.5}, {5, 1.4, 0.9}}, 1)});
    run("scatter", scene, {{"region", "a"s}, {"body", "b"s}, {"count", std::int64_t{8}}});
    EXPECT_NEAR(volumes_of(scene).at("a"), 150 - 9 * 0.64, 1e-9);
    EXPECT_EQ(count_crossings(flatten(scene.surface)), 0U);
    EXPECT_EQ(scene.surface.bounds().size(), (Vec3{10, 10, 1.5}));
}

TEST(Scatter, SaysHowManyThereIsRoomFor) {
    Scene scene = scene_of({unit_cube({})});
    Values values{{"region", "a"s}, {"count", std::int64_t{3}}, {"radius", 0.35}};
    EXPECT_TRUE(says(refusal_of("scatter", scene, values), "only 1 of the 3"));
    values["overlap"] = "skip"s;
    run("scatter", scene, values);
    EXPECT_EQ(scene.legend.regions.size(), 2U);
}

}  // namespace
}  // namespace tomomesh::testing
