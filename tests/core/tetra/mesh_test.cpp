#include <gtest/gtest.h>

#include "fixtures.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

TEST(Mesh, GivesGoodTetrahedraAcrossAThinGap) {
    Scene scene = nested_spheres();
    const double ball = enclosed_volumes(make_sphere({}, 1, 3)).at(1);
    run("mesh", scene);
    const MeshFacts facts = check_mesh(scene.volume);
    EXPECT_GT(facts.min_dihedral, 20);
    EXPECT_NEAR(facts.volumes.at(1) / (ball * (1 - std::pow(0.97, 3))), 1, 0.01);
}

TEST(Mesh, OpensASmallThinSpotInsteadOfRefiningIt) {
    // A ball that is pressed from both sides, until a film is all that is left in its middle.
    TriangleList ball = make_sphere({}, 1, 3);
    for (Vec3& p : ball.points) p.z *= 2e-4 + std::max(0.0, std::hypot(p.x, p.y) - 0.2);
    Scene scene = scene_of({ball});
    run("mesh", scene);
    EXPECT_GT(check_mesh(scene.volume).min_dihedral, 20);
    EXPECT_LT(scene.volume.size(), 20'000U);
}

TEST(Mesh, LeavesHolesEmptyAndObeysTheLargestVolume) {
    Scene scene = scene_of({make_box({{}, {3, 3, 3}}, 1), unit_cube({1, 1, 1})});
    run("mesh", scene, {{"hole", Texts{"b"}}, {"max-volume", Texts{"a=0.002"}}});
    const MeshFacts facts = check_mesh(scene.volume);
    ASSERT_EQ(facts.volumes.size(), 1U);
    EXPECT_NEAR(facts.volumes.at(1), 26, 1e-9);
    EXPECT_LE(facts.largest_tet, 0.002);
    EXPECT_GT(facts.min_dihedral, 20);
    EXPECT_THROW(run("mesh", scene, {{"hole", Texts{"nucleus"}}}), InputError);
}

TEST(Mesh, EmbedsASheetAsMarkedInnerFaces) {
    Scene scene = scene_of({make_square(0, 5)});
    run("mesh", scene, {{"open", std::string("sheet")}, {"box", std::string("-1,-1,-1,2,2,1")}});
    EXPECT_NEAR(check_mesh(scene.volume).volumes.at(1), 18, 1e-9);
    EXPECT_NEAR(area_of(flatten(scene.surface), scene.legend.find_marker("space_sheet")), 1, 1e-3);
}

TEST(Mesh, GivesGoodTetrahedraWhereSomethingSmallLiesNearAWideWall) {
    TriangleList spike{{{0, 0, 0}, {1, 0.6, 0}, {1, -0.3, 0.5}, {1, -0.3, -0.5}}, {}, {}};
    for (const TriangleIndices& t : {TriangleIndices{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}})
        spike.add(t, {outside, 1});
    for (const auto& [body, box] : {std::pair{make_square(0, 10), "-0.05,-20,-20,20,20,20"},
                                    {spike, "-0.4,-100,-101,100,103,100"},
                                    {make_sphere({}, 1, 3), "-2,-100,-101,100,103,100"}}) {
        Scene scene = scene_of({body});
        run("mesh", scene, {{"open", std::string("sheet")}, {"box", std::string(box)}});
        EXPECT_GT(check_mesh(scene.volume).min_dihedral, 25) << box;
    }
}

TEST(Mesh, GivesGoodTetrahedraWhereAnOrganelleCrossesAnOpenCut) {
    TriangleList cell = make_tube(1, 3, 32, 12);
    Scene scene = scene_of({cell, make_sphere({0.1, 0, 2.9}, 0.5, 3)});
    run("mesh", scene);
    const MeshFacts facts = check_mesh(scene.volume);
    EXPECT_GE(facts.volumes.size(), 2U);
    EXPECT_GT(facts.min_dihedral, 25);
}

/// The torus is dense enough to be clustered, and the ball wide enough for a lattice.
TEST(Mesh, IsTheSameAtAnyThreadCount) {
    Scene sample;
    run("sample", sample);
    const std::vector<std::pair<Scene, std::map<std::string, operations::Value>>> jobs{
        {sample, {}},
        {scene_of({make_torus(2, 1, 320, 160)}), {{"tolerance", 0.1}}},
        {scene_of({make_sphere({}, 1, 3)}), {{"edge-length", 0.09}}}};
    for (const auto& [input, values] : jobs) {
        std::vector<TetList> results;
        for (const int threads : {1, 2, 7}) {
            set_thread_count(threads);
            Scene scene = input;
            run("mesh", scene, values);
            results.push_back(flatten(scene.volume));
            EXPECT_EQ(results.back().points, results[0].points);
            EXPECT_EQ(results.back().tets, results[0].tets);
        }
    }
    set_thread_count(0);
}

}  // namespace
}  // namespace tomomesh::testing
