#include <gtest/gtest.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

Scene two_balls() {
    Scene scene = scene_of({make_sphere({}, 1, 3), make_sphere({0.2, 0, 0}, 0.5, 2)});
    run("mesh", scene, {{"edge-length", 0.25}});
    return scene;
}

void set_field(Scene& scene, const std::function<double(const Vec3&)>& value) {
    scene.volume_fields = {{"f", std::vector<double>(scene.volume->index_bound<1>())}};
    for (const Vertex v : scene.volume->all<1>())
        scene.volume_fields[0].values[v.index()] = value(scene.volume->position(v));
}

/// The share of the edges that are from half to 1.6 times as long as the size at their middle.
double share_of_fit_edges(const VolumeMesh& mesh, const std::function<double(const Vec3&)>& size) {
    const auto fit = std::ranges::count_if(mesh.all<2>(), [&](Edge e) {
        const auto [a, b] = mesh.vertices(e);
        const double ratio = distance(mesh.position(a), mesh.position(b)) /
                             size(midpoint(mesh.position(a), mesh.position(b)));
        return ratio > 0.5 && ratio < 1.6;
    });
    return static_cast<double>(fit) / static_cast<double>(mesh.size<2>());
}

TEST(Refine, IsNestedAndKeepsVolumesAreasAndLinearFields) {
    for (const bool is_local : {false, true}) {
        Scene scene = two_balls();
        set_field(scene, [](const Vec3& p) { return 1 + p.x - 2 * p.z; });
        const TetList coarse = *scene.volume.list();
        const TriangleList walls = flatten(scene.surface);
        is_local ? run("refine", scene, {{"where", std::string("ball 0.7,0,0,0.4")}})
                 : run("refine", scene);
        const TetList fine = *scene.volume.list();
        EXPECT_EQ(fine.tets.size() == 8 * coarse.tets.size(), !is_local);
        EXPECT_GT(fine.tets.size(), coarse.tets.size());
        std::vector<double> volumes(coarse.tets.size());
        std::vector<Vec3> moments(volumes.size());
        for (std::size_t t = 0; t < fine.tets.size(); ++t) {
            volumes[fine.parents[t]] += signed_volume(fine.points_of(t));
            moments[fine.parents[t]] +=
                signed_volume(fine.points_of(t)) * centroid(fine.points_of(t));
            ASSERT_EQ(fine.regions[t], coarse.regions[fine.parents[t]]);
        }
        for (std::size_t t = 0; t < volumes.size(); ++t) {
            ASSERT_NEAR(volumes[t] / signed_volume(coarse.points_of(t)), 1, 1e-12);
            ASSERT_LT(distance(moments[t] / volumes[t], centroid(coarse.points_of(t))), 1e-12);
        }
        const MeshFacts facts = check_mesh(scene.volume);
        for (const auto& [id, volume] : enclosed_volumes(flatten(scene.surface)))
            EXPECT_NEAR(facts.volumes.at(id), volume, 1e-12);
        for (const auto& row : scene.legend.markers)
            EXPECT_NEAR(area_of(flatten(scene.surface), row.first), area_of(walls, row.first),
                        1e-12);
        for (std::size_t v = 0; v < fine.points.size(); ++v)
            ASSERT_NEAR(scene.volume_fields[0].values[v],
                        1 + fine.points[v].x - 2 * fine.points[v].z, 1e-12);
    }
}

TEST(Refine, KeepsTheAnglesAtAnyDepth) {
    Scene scene = scene_of({make_sphere({}, 1, 1)});
    run("mesh", scene, {{"edge-length", 0.7}});
    run("refine", scene, {{"times", std::int64_t{3}}});
    const auto list = scene.volume.list();
    for (std::size_t t = 0; t < list->tets.size(); ++t)
        ASSERT_GT(min_dihedral(list->points_of(t)), 15);
    EXPECT_THROW(run("refine", scene, {{"times", std::int64_t{10}}}), InputError);
}

TEST(Refine, CanFollowTheSmoothSurface) {
    Scene scene = scene_of({make_sphere({}, 1, 2)});
    run("tetrahedralize", scene);
    run("refine", scene, {{"curved", true}});
    check_mesh(scene.volume);
    for (const Vec3& p : flatten(scene.surface).points) ASSERT_NEAR(norm(p), 1, 1e-3);
}

TEST(Adapt, FollowsAMovingSourceAndKeepsVolumesAndAreas) {
    Scene scene = two_balls();
    const MeshFacts first = check_mesh(scene.volume);
    const TriangleList walls = flatten(scene.surface);
    for (int round = 0; round < 10; ++round) {
        const Vec3 source{0.16 * round - 0.8, 0.3 * std::sin(round), 0};
        const auto size = [&](const Vec3& p) {
            return std::min(0.25, 0.07 + 0.25 * distance(p, source));
        };
        set_field(scene, size);
        run("adapt", scene, {{"size-field", std::string("f")}});
        ASSERT_GT(share_of_fit_edges(scene.volume, size), 0.95);
        ASSERT_EQ(scene.volume_fields.size(), 1U);
    }
    const MeshFacts last = check_mesh(scene.volume);
    EXPECT_GT(last.min_dihedral, 27);
    for (const auto& [id, volume] : first.volumes)
        EXPECT_NEAR(last.volumes.at(id) / volume, 1, 0.005);
    for (const auto& row : scene.legend.markers)
        EXPECT_NEAR(area_of(flatten(scene.surface), row.first) / area_of(walls, row.first), 1,
                    0.005);
}

TEST(Adapt, MeetsAnErrorOrACount) {
    Scene cube = scene_of({unit_cube({})});
    run("mesh", cube, {{"edge-length", 0.15}});
    set_field(cube, [](const Vec3& p) { return p.x * p.x; });
    Scene scene = cube;
    run("adapt", scene, {{"error-field", std::string("f")}, {"error", 0.004}});
    double worst =
        0;  // the middle of an edge misses a parabola by a quarter of the square of its run
    for (const Edge e : scene.volume->all<2>()) {
        const auto [a, b] = scene.volume->vertices(e);
        worst = std::max(
            worst, std::pow(scene.volume->position(a).x - scene.volume->position(b).x, 2) / 4);
    }
    EXPECT_GT(worst, 0.002);
    EXPECT_LT(worst, 0.012);
    run("adapt", scene = cube,
        {{"error-field", std::string("f")}, {"count", std::int64_t{10'000}}});
    EXPECT_NEAR(static_cast<double>(scene.volume.size()), 10'000, 3000);
}

TEST(Adapt, GrowsLayersFromAWall) {
    Scene scene = two_balls();
    run("adapt", scene,
        {{"local-size", std::vector<std::string>{"0.08 growing 0.3 from region b"}}});
    const auto size = [](const Vec3& p) {
        return std::min(0.25, 0.08 + 0.3 * std::abs(distance(p, {0.2, 0, 0}) - 0.5));
    };
    EXPECT_GT(share_of_fit_edges(scene.volume, size), 0.95);
}

TEST(Adapt, NamesThePlaceOfAnUnfitSize) {
    Scene scene = two_balls();
    EXPECT_THROW(run("adapt", scene, {{"size-field", std::string("f")}}), InputError);
    for (const double unfit : {-1.0, double{NAN}, 1e-9}) {
        set_field(scene, [&](const Vec3& p) { return p.x > 0.5 ? unfit : 1; });
        try {
            run("adapt", scene, {{"size-field", std::string("f")}});
            ADD_FAILURE() << unfit;
        } catch (const InputError& error) {
            EXPECT_EQ(error.position().value_or(Vec3{}).x > 0.5, !(unfit > 0)) << error.what();
        }
    }
}

}  // namespace
}  // namespace tomomesh::testing
