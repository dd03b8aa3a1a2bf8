// What `mesh` does when TetGen fails. The failures are made by a worker program of the tests.

#include <gtest/gtest.h>
#include <sys/resource.h>

#include "tomomesh/operations/remesh_and_fill.hpp"
#include "tomomesh/repair/gap/cells.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"
#include "tomomesh/support/worker/faulty.hpp"

namespace tomomesh::testing {
namespace {

const Vec3 far_centre{4, 0, 0};

/// Two balls, on which TetGen is made to fail.
class Fallback : public ::testing::Test {
protected:
    Fallback() {
        run("repair", scene);
        repaired = flatten(scene.surface);
        plan.remeshing.tolerance = 0.05;
    }

    /// `fault` is a service of the faulty worker, which does the first `times` fillings.
    Report mesh_with(const std::string& fault, int times = std::numeric_limits<int>::max()) {
        plan.filling.filler = [&] {
            return tries <= times ? Service{fault, faulty_worker()} : Service{tetra::fill_service};
        };
        Progress progress([&](const std::string& stage, double) {
            if (stage != std::exchange(last_stage, stage) && stage == "Tetrahedralizing") ++tries;
        });
        return operations::remesh_and_fill(scene, plan, progress);
    }

    Report mesh_failing(int times) { return mesh_with("give-up", times); }

    void expect_both_balls() const {
        const MeshFacts facts = check_mesh(scene.volume);
        for (const auto& [id, volume] : enclosed_volumes(repaired))
            EXPECT_NEAR(facts.volumes.at(id) / volume, 1, 0.02);
    }

    Scene scene = scene_of({make_sphere({}, 1, 3), make_sphere(far_centre, 1, 3)});
    TriangleList repaired;
    operations::FillPlan plan;
    std::string last_stage;
    int tries = 0;
};

TEST_F(Fallback, AfterACrashTheBlockIsFilledInAnotherWay) {
    const Report report = mesh_with("crash-at-first");
    ASSERT_EQ(report.findings.size(), 1U);
    EXPECT_EQ(report.findings[0].kind, "tetgen_fallback");
    EXPECT_TRUE(report.findings[0].message.starts_with("filled a part of "));
    expect_both_balls();
}

TEST_F(Fallback, TheLastAttemptKeepsTheSize) {
    plan.remeshing.edge_length = plan.filling.edge_length = 0.25;
    const Report report = mesh_with("give-up-until-last");
    EXPECT_EQ(count_of(report, "tetgen_fallback"), 1U);
    for (const Tet t : scene.volume->all<4>()) {
        if ((*scene.volume)[t].region != 2) continue;
        ASSERT_LE(signed_volume(scene.volume->points(t)), 0.25 * std::pow(0.25, 3));
    }
    expect_both_balls();
}

TEST_F(Fallback, RemeshingAgainStaysWithinTheOneTolerance) {
    const Report report = mesh_failing(1);
    EXPECT_EQ(count_of(report, "tetgen_retried"), 1U);
    EXPECT_EQ(count_of(report, "body_rebuilt"), 0U);
    EXPECT_LE(furthest_point(flatten(scene.surface), repaired), plan.remeshing.tolerance);
    EXPECT_LE(furthest_point(repaired, flatten(scene.surface)), plan.remeshing.tolerance);
    expect_both_balls();
}

TEST_F(Fallback, RemeshingAgainKeepsTheGap) {
    scene = scene_of({make_sphere({2.01, 0, 0}, 1, 3), make_sphere(far_centre, 0.98, 3)});
    run("repair", scene, {{"min-gap", 0.1}});
    plan.remeshing.clearance = repair::clearance_for(scene.surface, scene.legend, 0.1);
    EXPECT_EQ(count_of(mesh_failing(1), "tetgen_retried"), 1U);
    TriangleList near = flatten(scene.surface);
    std::vector<char> kept;
    kept.reserve(near.size());
    for (const Wall& wall : near.walls) kept.push_back(static_cast<char>(wall.back == 1));
    near.keep(kept);
    for (const Triangle t : scene.surface.all<3>()) {
        if (scene.surface.wall(t).back != 2) continue;
        ASSERT_GT(furthest_point({{scene.surface.points(t)[0]}, {}, {}}, near),
                  0.1 * edit::Clearance::promised_share);
    }
}

TEST_F(Fallback, AThinPartSurvivesTheLastTry) {
    // Its edges are longer than the plate is thick, so it would fall between voxels.
    TriangleList plate = unit_cube({}, 4);
    for (Vec3& p : plate.points) p = far_centre + Vec3{p.x, p.y, 0.03 * p.z};
    scene = scene_of({make_sphere({}, 1, 3), plate});
    run("repair", scene);
    plan.remeshing.tolerance = 0;
    const Report report = mesh_failing(1);
    EXPECT_EQ(count_of(report, "tetgen_retried"), 1U);
    EXPECT_NEAR(check_mesh(scene.volume).volumes.at(2), 0.03, 1e-6);
}

TEST_F(Fallback, EndsAfterTheSecondTry) {
    EXPECT_THROW(mesh_failing(2), tetra::WallsRejected);
    EXPECT_EQ(tries, 2);
}

TEST_F(Fallback, AKillIsNotBlamedOnTheWalls) {
    EXPECT_THROW(mesh_with("killed-at-first"), InternalError);
    EXPECT_EQ(tries, 1);
}

TEST_F(Fallback, ALackOfTimeIsNotBlamedOnTheWalls) {
    EXPECT_THROW(mesh_with("out-of-time"), InternalError);
    EXPECT_EQ(tries, 1);
}

TEST_F(Fallback, ALackOfMemoryIsNotBlamedOnTheWalls) {
    EXPECT_THROW(mesh_with("out-of-memory"), Error);
    EXPECT_EQ(tries, 1);
}

TEST_F(Fallback, AWorkerThatCannotStartIsNotBlamedOnTheWalls) {
#ifdef __SANITIZE_ADDRESS__
    GTEST_SKIP() << "the sanitizers need a pipe of their own to check an object's type";
#endif
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    const rlimit none{0, files.rlim_max};
    setrlimit(RLIMIT_NOFILE, &none);  // so there is no socket to be had
    EXPECT_THROW(mesh_failing(0), InternalError);
    setrlimit(RLIMIT_NOFILE, &files);
    EXPECT_EQ(tries, 1);
}

}  // namespace
}  // namespace tomomesh::testing
