#include "tomomesh/tetra/filling/lattice.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "fixtures.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"
#include "tomomesh/tetra/filling/block_filling.hpp"
#include "tomomesh/tetra/filling/tetgen_call.hpp"

namespace tomomesh::testing {
namespace {

TEST(Lattice, FillsTheCoreOfABallWithSommervillesTetrahedra) {
    const Vec3 centre{1000.1, -3, 0.7};
    Scene scene = scene_of({make_sphere(centre, 1, 4)});
    run("repair", scene);
    blocks::FlatMesh mesh = open_mesh_of(scene);
    constexpr double side = 0.1;
    constexpr double volume = side * side * side / 12;
    double filled = 0;
    tetra::fill_core(mesh, 1, volume, {}, Progress());
    for (const TetIndices& t : mesh.tets) {
        const TetPoints p = mesh.points_of(t);
        ASSERT_NEAR(signed_volume(p) / volume, 1, 0.02);
        ASSERT_NEAR(min_dihedral(p), 60, 1e-6);
        for (const Vec3& corner : p) ASSERT_LT(distance(corner, centre), 1 - side / 2);
        filled += signed_volume(p);
    }
    const double ball = enclosed_volumes(flatten(scene.surface)).at(1);
    EXPECT_GT(filled, ball * std::pow(1 - 1.5 * side, 3));
    double layer = 0;
    for (const blocks::FlatTriangle& triangle : mesh.triangles) {
        const auto [a, b, c] = mesh.points_of(triangle.corners);
        layer += (triangle.is_open_behind ? 1 : -1) * signed_volume({centre, a, b, c});
    }
    EXPECT_NEAR(layer + filled, ball, 1e-9);
}

TEST(Lattice, JoinsTheWallsRoundAFineVesicleAHoleAndASheet) {
    TriangleList sheet = make_square(1.6, 2);
    for (Vec3& p : sheet.points) p += Vec3{0.3, 0.4, 0};
    Scene scene = scene_of(
        {make_sphere({0.5, 0.5, 0.5}, 0.06, 2), make_sphere({1.3, 1.3, 0.8}, 0.4, 2), sheet});
    scene.legend.regions.at(1).edge_length = 0.02;
    const Report report = run("mesh", scene,
                              {{"open", std::string("sheet")},
                               {"box", std::string("0,0,0,2,2,2")},
                               {"hole", std::vector<std::string>{"b"}},
                               {"edge-length", 0.1}});
    EXPECT_EQ(count_of(report, "tetgen_fallback"), 0U);
    const MeshFacts facts = check_mesh(scene.volume);
    EXPECT_GT(facts.min_dihedral, 25);
    double total = 0;
    for (const auto& row : facts.volumes) total += row.second;
    EXPECT_NEAR(total, 8 - enclosed_volumes(make_sphere({}, 0.4, 2)).at(1), 2e-3);
    const auto regular = std::ranges::count_if(scene.volume->all<4>(), [&](Tet t) {
        return std::abs(min_dihedral(scene.volume->points(t)) - 60) < 1e-6;
    });
    EXPECT_GT(regular, std::ssize(flatten(scene.volume).tets) / 3);
}

TEST(Lattice, IsJoinedOnTetGensSecondAttemptToo) {
    Scene scene = scene_of({make_sphere({}, 1, 3)});
    run("repair", scene);
    for (int attempt = 0; attempt < tetra::tetgen_attempts; ++attempt) {
        blocks::FlatMesh mesh = open_mesh_of(scene);
        tetra::fill_core(mesh, 1, 4e-4, {}, Progress());
        ASSERT_FALSE(mesh.tets.empty());
        std::vector<std::uint32_t> all(mesh.triangles.size());
        std::iota(all.begin(), all.end(), 0);
        const tetra::InnerSizes sizes{[](RegionId) { return 0.2; }, {}, 1};
        tetra::add_filling(mesh, tetra::fill_block(mesh, all, Box::everything(), sizes, attempt,
                                                   Service{tetra::fill_service}, Progress()));
        double filled = 0;
        for (const TetIndices& tet : mesh.tets) filled += signed_volume(mesh.points_of(tet));
        EXPECT_NEAR(filled, enclosed_volumes(flatten(scene.surface)).at(1), 1e-9) << attempt;
    }
}

}  // namespace
}  // namespace tomomesh::testing
