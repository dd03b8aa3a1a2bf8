#include <gtest/gtest.h>

#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"
#include "tomomesh/tetra/improving/flips.hpp"
#include "tomomesh/tetra/improving/vertex_edits.hpp"

namespace tomomesh::testing {
namespace {

using Plan = std::function<tetra::TetEdit(const tetra::Workspace&, Tet)>;
constexpr tetra::Goal edit_goal{0.6, 0.3};

class EachEdit : public ::testing::TestWithParam<Plan> {};

TEST_P(EachEdit, KeepsTheMeshValidAndRaisesWhatItTouches) {
    Random random(2);
    Scene scene = scene_of(
        {roughened(make_sphere({}, 1, 2), 0.03, random), make_sphere({0.9, 0, 0}, 0.5, 2)});
    run("tetrahedralize", scene, {{"edge-length", 0.3}});
    // Squashed, the mesh is no longer Delaunay, so each kind of edit finds work.
    for (VertexData& v : scene.volume.all_data<1>()) v.position.x *= 0.3;
    const MeshFacts before = check_mesh(scene.volume);
    Progress progress;
    tetra::Workspace work(scene.volume, scene.legend, [](const auto&) { return 0.02; }, progress);
    const auto euler = euler_by_marker(flatten(work.walls()));
    const auto worst = [&] { return work.worst_of(work.tets_below(1)); };
    const double worst_before = worst();
    const std::size_t made = work.edit_each(work.tets_below(edit_goal.quality), [&](Tet t) {
        tetra::TetEdit edit = GetParam()(work, t);
        EXPECT_TRUE(!edit || edit.after > edit.before);
        return edit;
    });
    EXPECT_GT(made, 0U);
    EXPECT_GE(worst(), worst_before);
    EXPECT_EQ(euler_by_marker(flatten(work.walls())), euler);
    const MeshFacts after = check_mesh(scene.volume);
    for (const auto& [id, volume] : before.volumes)
        EXPECT_NEAR(after.volumes.at(id) / volume, 1, 0.1);
}

INSTANTIATE_TEST_SUITE_P(
    Improver, EachEdit,
    ::testing::Values([](const tetra::Workspace& work,
                         Tet t) { return tetra::remove_edge(work, work.edges(t)[0], edit_goal); },
                      [](const tetra::Workspace& work, Tet t) {
                          tetra::TetEdit edit;
                          for (const Triangle face : work.mesh().faces(t)) {
                              if (!edit) edit = tetra::remove_face(work, face);
                          }
                          return edit;
                      },
                      [](const tetra::Workspace& work, Tet t) {
                          return tetra::smooth_vertex(work, work.mesh().vertices(t)[3], true,
                                                      edit_goal);
                      },
                      [](const tetra::Workspace& work, Tet t) {
                          return tetra::contract_edge(work, work.mesh().vertices(t)[0],
                                                      work.mesh().vertices(t)[1], edit_goal);
                      },
                      [](const tetra::Workspace& work, Tet t) {
                          return tetra::insert_vertex(work, t, edit_goal);
                      },
                      [](const tetra::Workspace& work, Tet t) {
                          return tetra::split_wall_edge(work, work.edges(t)[0], edit_goal);
                      }));

}  // namespace
}  // namespace tomomesh::testing
