#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/base/worker.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

using Texts = std::vector<std::string>;

Scene nested_spheres() {
    return scene_of(
        {make_sphere({}, 1, 3), make_sphere({}, 0.97, 3), make_sphere({0.2, 0, 0}, 0.4, 2)});
}

void kill_children() {
    for (const auto& process : std::filesystem::directory_iterator("/proc")) {
        std::ifstream stat(process.path() / "stat");
        pid_t pid = 0;
        pid_t parent = 0;
        std::string name;
        char state = 0;
        if (stat >> pid >> name >> state >> parent && parent == getpid()) kill(pid, SIGKILL);
    }
}

TEST(Worker, ReportsCrashesHangsAndGreed) {
    Progress progress;
    const auto results =
        run_jobs({{[] { return std::string(200'000, 'x'); }, 60, 1e9},
                  {[]() -> std::string { std::abort(); }, 60, 1e9},
                  {[]() -> std::string {
                       for (;;) getppid();
                   },
                   0.2, 1e9},
                  {[] { return std::string(std::size_t{1} << 30U, 'x'); }, 60, 1e8}},
                 progress);
    EXPECT_EQ(results[0].output, std::string(200'000, 'x'));
    EXPECT_EQ(results[0].failure, "");
    EXPECT_TRUE(results[1].failure.starts_with("was killed by signal 6"));
    EXPECT_EQ(results[2].failure, "was stopped after 0.2 s of processor time");
    EXPECT_EQ(results[3].failure, "needed more than 0.1 GB of memory");
}

TEST(Worker, IsNotChargedForTheTimeThatItWaits) {
    Progress progress;
    const auto waits = [] { return std::to_string(usleep(600'000)); };
    EXPECT_EQ(run_jobs({{waits, 0.2, 1e9}}, progress)[0].output, "0");
}

TEST(Tetrahedralize, SaysWhenTheWallsAreTooCoarseForTheSize) {
    Scene scene = scene_of({unit_cube({})});
    EXPECT_EQ(
        count_of(run("tetrahedralize", scene, {{"max-volume", Texts{"0.05"}}}), "walls_too_coarse"),
        0U);
    EXPECT_EQ(
        count_of(run("tetrahedralize", scene, {{"max-volume", Texts{"1e-3"}}}), "walls_too_coarse"),
        1U);
    EXPECT_EQ(count_of(run("mesh", scene, {{"max-volume", Texts{"1e-3"}}}), "walls_too_coarse"),
              0U);
    EXPECT_GT(check_mesh(scene.volume).min_dihedral, 15);
}

TEST(Tetrahedralize, GivesAClearErrorWhenItsWorkerIsKilledAndKeepsTheScene) {
    Scene scene = scene_of({make_sphere({}, 1, 3)});
    const TriangleList before = flatten(scene.surface);
    std::string message;
    {
        const std::jthread killer([](const std::stop_token& stop) {
            while (!stop.stop_requested()) kill_children();
        });
        // Every attempt must last long enough to be caught.
        Scene large = scene_of({make_sphere({}, 1, 6)});
        try {
            run("tetrahedralize", large);
        } catch (const InternalError& error) {
            message = error.what();
        }
        EXPECT_TRUE(large.volume.empty());
        EXPECT_FALSE(large.repaired);
        EXPECT_EQ(flatten(large.surface).points,
                  flatten(build_surface(make_sphere({}, 1, 6))).points);
    }
    EXPECT_TRUE(message.starts_with("TetGen was killed by signal 9")) << message;
    EXPECT_NE(message.find("region \"a\""), std::string::npos);
    run("tetrahedralize", scene);
    EXPECT_NEAR(check_mesh(scene.volume).volumes.at(1), enclosed_volumes(before).at(1), 1e-9);
}

TEST(Tetrahedralize, FillsEachRegionOfThinShellsExactly) {
    Scene scene = nested_spheres();
    run("repair", scene);
    const auto volumes = enclosed_volumes(flatten(scene.surface));
    run("tetrahedralize", scene);
    const MeshFacts facts = check_mesh(scene.volume);
    ASSERT_EQ(facts.volumes.size(), 3U);
    for (const auto& [id, volume] : volumes) EXPECT_NEAR(facts.volumes.at(id), volume, 1e-9);
}

TEST(Improve, RaisesTheAnglesAndKeepsRegionsMarkersAndTolerance) {
    Random random(1);
    Scene scene = scene_of(
        {roughened(make_torus(2, 1, 40, 20), 0.04, random), make_sphere({2, 0, 0.5}, 0.8, 2)});
    run("tetrahedralize", scene);
    const MeshFacts before = check_mesh(scene.volume);
    const TriangleList walls = flatten(scene.surface);
    run("improve", scene, {{"tolerance", 0.08}});
    const MeshFacts after = check_mesh(scene.volume);
    EXPECT_LT(before.min_dihedral, 5);
    EXPECT_GT(after.min_dihedral, 10);
    EXPECT_EQ(euler_by_marker(flatten(scene.surface)), euler_by_marker(walls));
    EXPECT_LE(furthest_point(flatten(scene.surface), walls), 0.080001);
    for (const auto& [id, volume] : before.volumes)
        EXPECT_NEAR(after.volumes.at(id) / volume, 1, 0.02);
}

TEST(Mesh, GivesGoodTetrahedraAcrossAThinGap) {
    Scene scene = nested_spheres();
    const double ball = enclosed_volumes(make_sphere({}, 1, 3)).at(1);
    run("mesh", scene);
    const MeshFacts facts = check_mesh(scene.volume);
    EXPECT_GT(facts.min_dihedral, 15);
    EXPECT_NEAR(facts.volumes.at(1) / (ball * (1 - std::pow(0.97, 3))), 1, 0.01);
}

TEST(Mesh, OpensASmallThinSpotInsteadOfChasingIt) {
    // A ball that is pressed from both sides, until a film is all that is left in its middle.
    TriangleList ball = make_sphere({}, 1, 3);
    for (Vec3& p : ball.points) p.z *= 2e-4 + std::max(0.0, std::hypot(p.x, p.y) - 0.2);
    Scene scene = scene_of({ball});
    run("mesh", scene);
    EXPECT_GT(check_mesh(scene.volume).min_dihedral, 15);
    EXPECT_LT(scene.volume.size<4>(), 20'000U);
}

TEST(Mesh, LeavesHolesEmptyAndObeysTheLargestVolume) {
    Scene scene = scene_of({make_box({{}, {3, 3, 3}}, 1), unit_cube({1, 1, 1})});
    run("mesh", scene, {{"hole", Texts{"b"}}, {"max-volume", Texts{"a=0.002"}}});
    const MeshFacts facts = check_mesh(scene.volume);
    ASSERT_EQ(facts.volumes.size(), 1U);
    EXPECT_NEAR(facts.volumes.at(1), 26, 1e-9);
    EXPECT_LE(facts.largest_tet, 0.002);
    EXPECT_GT(facts.min_dihedral, 15);
    EXPECT_THROW(run("mesh", scene, {{"hole", Texts{"nucleus"}}}), InputError);
}

TEST(Mesh, EmbedsASheetAsMarkedInnerFaces) {
    Scene scene = scene_of({make_square(0, 5)});
    run("mesh", scene, {{"open", std::string("sheet")}, {"box", std::string("-1,-1,-1,2,2,1")}});
    EXPECT_NEAR(check_mesh(scene.volume).volumes.at(1), 18, 1e-9);
    EXPECT_NEAR(area_of(flatten(scene.surface), scene.legend.find_marker("space_sheet")), 1, 1e-3);
}

TEST(Mesh, IsTheSameAtAnyThreadCount) {
    std::vector<TetList> results;
    for (const int threads : {1, 4}) {
        set_thread_count(threads);
        Scene scene;
        run("sample", scene);
        run("mesh", scene);
        results.push_back(flatten(scene.volume));
    }
    set_thread_count(0);
    EXPECT_EQ(results[0].points, results[1].points);
    EXPECT_EQ(results[0].tets, results[1].tets);
}

/// The determinant of a ten-node tetrahedron's map at barycentric coordinates.
double jacobian(const TetList& list, std::size_t t, const std::array<double, 4>& at) {
    constexpr std::array<std::array<std::size_t, 2>, 6> ends{
        {{0, 1}, {1, 2}, {0, 2}, {0, 3}, {1, 3}, {2, 3}}};
    std::array<Vec3, 4> slopes;
    for (std::size_t i = 0; i < 4; ++i) slopes[i] = (4 * at[i] - 1) * list.points[list.tets[t][i]];
    for (std::size_t k = 0; k < 6; ++k) {
        slopes[ends[k][0]] += 4 * at[ends[k][1]] * list.points[list.tet_edge_nodes[t][k]];
        slopes[ends[k][1]] += 4 * at[ends[k][0]] * list.points[list.tet_edge_nodes[t][k]];
    }
    return 6 * signed_volume(slopes);
}

TEST(SecondOrder, PutsWallNodesOnTheSphereAndInvertsNothing) {
    Scene scene = scene_of({make_sphere({}, 1, 2), make_box({{-2, -2, -2}, {2, 2, 1.05}}, 8)});
    run("tetrahedralize", scene);
    run("improve", scene, {{"tolerance", 1e-9}});
    const Report report = run("second-order", scene);
    const TetList list = flatten(scene.volume);
    std::size_t off_the_sphere = 0;
    for (std::size_t i = 0; i < list.triangles.size(); ++i) {
        for (const std::uint32_t node : list.triangle_edge_nodes[i]) {
            const Vec3& p = list.points[node];
            if (list.markers[i] == scene.legend.find_marker("a_b")) {
                off_the_sphere += std::abs(norm(p) - 1) > 3e-4 ? 1 : 0;
            } else {
                EXPECT_TRUE(std::abs(p.x) == 2 || std::abs(p.y) == 2 || p.z == -2 || p.z == 1.05);
            }
        }
    }
    // A chord's middle is 0.01 inside. Each node is met from two triangles.
    EXPECT_LE(off_the_sphere, report.findings.empty() ? 0 : 2 * report.findings[0].count);
    EXPECT_LT(off_the_sphere, 50U);
    for (std::size_t t = 0; t < list.tets.size(); ++t) {
        for (const double a : {0.0, 0.5, 1.0}) {
            for (const double b : {0.0, 0.5, 1.0}) {
                for (const double c : {0.0, 0.5, 1.0})
                    ASSERT_GT(jacobian(list, t, {1 - a, a * (1 - b), a * b * (1 - c), a * b * c}),
                              0);
            }
        }
    }
}

}  // namespace
}  // namespace tomomesh::testing
