#include "tomomesh/condition/clustering/clustering.hpp"

#include <gtest/gtest.h>

#include "tomomesh/blocks/rounds.hpp"

#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

struct Coarseness {
    double spacing;
    double max_error;
};

/// In blocks of about this many vertices. Where `stays` holds, all vertices are to stay.
TriangleList clustered(Surface surface, const Coarseness& coarseness, double block_size = 1e6,
                       const std::function<bool(const Vec3&)>& stays = {}) {
    blocks::FlatMesh mesh = blocks::flat_mesh_of(
        surface, blocks::find_states(surface, analysis::measure_pieces(surface), {}));
    for (blocks::VertexState& state : mesh.states) state.is_pending = true;
    Progress progress;
    blocks::in_rounds(mesh, {{block_size, block_size}, 0, false}, progress,
                      [&](blocks::Block& block) {
                          condition::ClusterLimits limits;
                          for (const Vec3& p : block.mesh.points) {
                              limits.spacings.push_back(
                                  stays && stays(p) ? 0 : static_cast<float>(coarseness.spacing));
                              limits.errors.push_back(static_cast<float>(coarseness.max_error));
                          }
                          condition::cluster_vertices(block, limits, progress);
                      });
    mesh.drop_unused_vertices();
    return flatten(blocks::surface_of(mesh, mesh.points.size()));
}

TEST(Clustering, KeepsItsPromisesOnCloseShellsAJunctionAndAThinTorus) {
    for (unsigned seed = 0; seed < 3; ++seed) {
        Random random(seed);
        Scene scene = scene_of({roughened(make_sphere({}, 1, 4), 0.002, random),
                                make_sphere(random.vector(0.005), 0.98, 4),
                                make_sphere(1.2 * random.direction(), 0.5, 3),
                                make_torus(0.4, 0.05, 100, 16)});
        run("repair", scene);
        const TriangleList before = flatten(scene.surface);
        const Coarseness options{random.between(0.2, 0.5), 0.03};
        const TriangleList after = clustered(scene.surface, options, seed == 0 ? 2000 : 1e6);
        EXPECT_LT(after.size(), before.size() / 2);
        EXPECT_EQ(count_crossings(after), 0U);
        EXPECT_EQ(euler_by_marker(after), euler_by_marker(before));
        EXPECT_EQ(enclosed_volumes(after).size(), enclosed_volumes(before).size());
        EXPECT_LE(furthest_point(before, after), options.max_error);
    }
}

TEST(Clustering, LiesOnASphereOnAverage) {
    const TriangleList sphere = make_sphere({}, 1, 5);
    const TriangleList coarse = clustered(build_surface(sphere), {0.25, 0.05});
    ASSERT_LT(coarse.size(), 5000U);
    // Chords of this length would cut off over 2%.
    EXPECT_NEAR(enclosed_volumes(coarse).at(1) / enclosed_volumes(sphere).at(1), 1, 0.003);
}

TEST(Clustering, KeepsTheEdgesOfABox) {
    const TriangleList coarse = clustered(build_surface(unit_cube({}, 30)), {0.2, 0.05});
    ASSERT_LT(coarse.size(), 5000U);
    EXPECT_NEAR(enclosed_volumes(coarse).at(1), 1, 1e-12);
    EXPECT_NEAR(area_of(coarse, unmarked), 6, 1e-12);
}

TEST(Clustering, LeavesSpecksOnTheirSideOfAWall) {
    Random random(1);
    std::vector<TriangleList> objects{make_sphere({}, 1, 5)};
    std::vector<Vec3> specks;
    for (int i = 0; i < 20; ++i) {
        specks.push_back((i % 2 == 0 ? 0.997 : 1.003) * random.direction());
        objects.push_back(make_sphere(specks.back(), 0.001, 0));
    }
    const TriangleList coarse = clustered(scene_of(objects).surface, {0.3, 0.05});
    ASSERT_LT(coarse.size(), 5000U);
    for (const Vec3& speck : specks) {
        double turns = 0;  // the solid angle of the wall, by van Oosterom and Strackee
        for (std::size_t i = 0; i < coarse.size(); ++i) {
            if (coarse.walls[i].back != 1) continue;
            TrianglePoints p = coarse.points_of(i);
            for (Vec3& corner : p) corner = normalized(corner - speck);
            turns += std::atan2(dot(p[0], cross(p[1], p[2])),
                                1 + dot(p[0], p[1]) + dot(p[1], p[2]) + dot(p[2], p[0]));
        }
        EXPECT_NEAR(turns / (2 * std::numbers::pi), norm(speck) < 1 ? 1 : 0, 1e-6);
    }
}

TEST(Clustering, KeepsWhatIsToStayFineAndGivesUpOnWhatIsCoarse) {
    const TriangleList sphere = make_sphere({}, 1, 4);
    const auto is_cap = [](const Vec3& p) { return p.z > 0.8; };
    const TriangleList coarse = clustered(build_surface(sphere), {0.3, 0.05}, 1e6, is_cap);
    for (const Vec3& p : sphere.points)
        EXPECT_TRUE(!is_cap(p) || std::ranges::count(coarse.points, p) == 1);
    EXPECT_EQ(clustered(build_surface(sphere), {0.3, 1e-5}).size(), sphere.size());
}

}  // namespace
}  // namespace tomomesh::testing
