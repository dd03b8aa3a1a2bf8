#include <gtest/gtest.h>

#include "tomomesh/operations/remesh_and_fill.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

Scene meshed_box(const SizeField& local_size) {
    Scene scene = scene_of({make_box({{}, {10, 10, 10}}, 1)});
    run("repair", scene);
    Progress progress;
    operations::remesh_and_fill(
        scene, {{.tolerance = 0.5, .local_size = local_size}, {.local_size = local_size}},
        progress);

    return scene;
}

TEST(LocalSize, IsFollowedInABallInsideAndInOneOnAWall) {
    for (const Vec3& centre : {Vec3{5, 4, 6}, Vec3{5, 5, 0}}) {
        constexpr double size = 0.15;
        const Scene scene = meshed_box(
            [&](const Vec3& p) { return distance(p, centre) < 1 ? size : Box::infinity; });
        std::array<std::pair<double, double>, 2> sums{};  // of lengths and edges; near and far
        for (const Edge e : scene.volume->all<2>()) {
            const Vec3& a = scene.volume->position(scene.volume->vertices(e)[0]);
            const Vec3& b = scene.volume->position(scene.volume->vertices(e)[1]);
            const double away = distance(midpoint(a, b), centre);
            if (away > 0.9 && away < 4) continue;
            auto& [lengths, edges] = sums[away < 1 ? 0 : 1];
            lengths += distance(a, b);
            ++edges;
        }
        EXPECT_NEAR(sums[0].first / sums[0].second / size, 1, 0.2);
        EXPECT_GT(sums[1].first / sums[1].second, 4 * size);
        const MeshFacts facts = check_mesh(scene.volume);
        EXPECT_NEAR(facts.volumes.at(1), 1000, 1e-6);
        EXPECT_GT(facts.min_dihedral, 25);
    }
}

TEST(LocalSize, IsRefusedIfItCannotFitInMemory) {
    EXPECT_THROW(
        meshed_box([](const Vec3& p) { return distance(p, {5, 5, 5}) < 2 ? 1e-5 : Box::infinity; }),
        InputError);
}

}  // namespace
}  // namespace tomomesh::testing
