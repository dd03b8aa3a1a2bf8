#include <gtest/gtest.h>

#include "tomomesh/analysis/curvature.hpp"
#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/analysis/quality.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

using Principal =
    std::optional<std::array<double, 2>>;  // the larger first; none where not compared

double curvature_error(const TriangleList& list, CurvatureMethod method,
                       const std::function<Principal(const Vec3&)>& exact) {
    const Surface surface = build_surface(list);
    const std::vector<Field> fields = curvature_fields(surface, method);
    double sum = 0;
    double count = 0;
    for (const Vertex v : surface.all<1>()) {
        const Principal k = exact(surface.position(v));
        if (!k) continue;
        const std::array wanted{((*k)[0] + (*k)[1]) / 2, (*k)[0] * (*k)[1], (*k)[0], (*k)[1]};
        for (std::size_t i = 0; i < 4; ++i)
            sum += std::pow(fields[i].values[v.index()] - wanted[i], 2);
        count += 4;
    }
    return std::sqrt(sum / count);
}

void expect_convergence(const TriangleList& coarse, const TriangleList& fine,
                        const std::function<Principal(const Vec3&)>& exact) {
    for (const CurvatureMethod method : {CurvatureMethod::mdsb, CurvatureMethod::jets}) {
        const double error = curvature_error(fine, method, exact);
        EXPECT_LT(error, 0.02);
        // Cotangents are exact on a regular cylinder at any size.
        EXPECT_LT(error, std::max(1e-6, curvature_error(coarse, method, exact) / 3));
    }
}

TEST(Curvature, ConvergesOnASphere) {
    expect_convergence(make_sphere({}, 2, 2), make_sphere({}, 2, 4),
                       [](const Vec3&) { return Principal{{0.5, 0.5}}; });
}

TEST(Curvature, ConvergesOnACylinder) {
    expect_convergence(make_tube(2, 12, 24, 20), make_tube(2, 12, 96, 80), [](const Vec3& p) {
        return std::abs(p.z - 6) < 4 ? Principal{{0.5, 0}} : Principal{};
    });
}

TEST(Curvature, ConvergesOnATorus) {
    expect_convergence(make_torus(5, 2, 48, 24), make_torus(5, 2, 192, 96), [](const Vec3& p) {
        const double radius = std::hypot(p.x, p.y);
        return Principal{{0.5, (radius - 5) / 2 / radius}};
    });
}

TEST(Measures, GiveACubeItsVolumeAreaAndAngles) {
    const Scene scene = scene_of({unit_cube({1e6, 0, 0}), make_torus(2, 1, 8, 8)});
    EXPECT_DOUBLE_EQ(measure_regions(scene.surface).at(1).volume, 1);
    EXPECT_DOUBLE_EQ(measure_regions(scene.surface).at(1).area, 6);
    EXPECT_EQ(betti_by_region(scene.surface).at(2), (std::array<std::size_t, 3>{1, 2, 1}));
    const Quality quality = measure_quality(build_surface(unit_cube({})));
    EXPECT_NEAR(quality.smallest, 45, 1e-9);
    EXPECT_NEAR(quality.largest, 90, 1e-9);
}

TEST(Measures, GiveARegularTetrahedronItsDihedralAngle) {
    TetList list;
    list.points = {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};
    list.tets = {{0, 1, 2, 3}};
    list.regions = {1};
    const VolumeMesh volume = build_volume(list);
    EXPECT_NEAR(measure_quality(volume).smallest, degrees(std::acos(1.0 / 3)), 1e-9);
    EXPECT_DOUBLE_EQ(measure_regions(volume).at(1).volume, 8.0 / 3);
}

Report defects_of(const std::vector<TriangleList>& objects) {
    Progress progress;
    return {find_defects(scene_of(objects).surface, progress)};
}

TEST(Defects, AreFoundWithTheirPositions) {
    EXPECT_TRUE(defects_of({make_sphere({}, 1, 2), make_sphere({}, 0.99, 2)}).findings.empty());
    const Report crossing = defects_of({make_sphere({}, 1, 3), make_sphere({1.5, 0, 0}, 1, 3)});
    ASSERT_EQ(count_of(crossing, "crossing"), 1U);
    EXPECT_NEAR(crossing.findings[0].position->x, 0.75, 0.01);
    EXPECT_EQ(count_of(defects_of({make_tube(1, 2, 8, 3)}), "hole"), 2U);

    TriangleList cube = unit_cube({}, 2);
    std::swap(cube.triangles[0][0], cube.triangles[0][1]);
    cube.add({cube.triangles[40][0], cube.triangles[40][1], cube.add_point({0.5, 0.5, 3})},
             cube.walls[0]);
    EXPECT_EQ(count_of(defects_of({cube}), "mixed_winding"), 1U);
    EXPECT_EQ(count_of(defects_of({cube}), "non_manifold_edge"), 1U);
}

}  // namespace
}  // namespace tomomesh::testing
