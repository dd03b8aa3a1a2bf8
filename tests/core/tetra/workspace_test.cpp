#include <gtest/gtest.h>

#include "tomomesh/blocks/rounds.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"
#include "tomomesh/tetra/improving/flips.hpp"
#include "tomomesh/tetra/improving/vertex_edits.hpp"

namespace tomomesh::testing {
namespace {

using Plan = std::function<tetra::TetEdit(const tetra::Workspace&, tetra::TetId)>;
constexpr tetra::Goal edit_goal{0.6, 0.3};

class EachEdit : public ::testing::TestWithParam<Plan> {};

TEST_P(EachEdit, KeepsTheMeshValidAndRaisesWhatItTouches) {
    Random random(2);
    Scene scene = scene_of(
        {roughened(make_sphere({}, 1, 2), 0.03, random), make_sphere({0.9, 0, 0}, 0.5, 2)});
    run("tetrahedralize", scene, {{"edge-length", 0.3}});
    // Squashed, the mesh is no longer Delaunay, so each kind of edit finds work.
    scene.volume.move_points([](Vec3& p) { p.x *= 0.3; });
    const MeshFacts before = check_mesh(scene.volume);
    blocks::FlatMesh mesh = blocks::flat_mesh_of(scene.volume, [](const auto&) { return 0.02; });
    for (blocks::VertexState& state : mesh.states) state.is_pending = true;
    Progress progress;

    std::size_t made = 0;
    blocks::in_rounds(mesh, {{1e6, 1e6}, 0, true}, progress, [&](blocks::Block& block) {
        tetra::Workspace work(block, scene.legend, {}, 1, progress);
        const auto worst = [&] { return work.worst_of(work.tets_below(1)); };
        const double worst_before = worst();
        made += work.edit_each(work.tets_below(edit_goal.quality), [&](tetra::TetId t) {
            tetra::TetEdit edit = GetParam()(work, t);
            EXPECT_TRUE(!edit || edit.after > edit.before);
            return edit;
        });
        EXPECT_GE(worst(), worst_before);
        work.store();
    });
    EXPECT_GT(made, 0U);
    const auto [volume_after, walls] = blocks::finish(std::move(mesh));
    EXPECT_EQ(euler_by_marker(flatten(walls)), euler_by_marker(flatten(scene.surface)));
    const MeshFacts after = check_mesh(volume_after);
    for (const auto& [id, volume] : before.volumes)
        EXPECT_NEAR(after.volumes.at(id) / volume, 1, 0.1);
}

INSTANTIATE_TEST_SUITE_P(Improver, EachEdit,
                         ::testing::Values(
                             [](const tetra::Workspace& work, tetra::TetId t) {
                                 return tetra::remove_edge(work, work.mesh().corners(t)[0],
                                                           work.mesh().corners(t)[1], edit_goal);
                             },
                             [](const tetra::Workspace& work, tetra::TetId t) {
                                 tetra::TetEdit edit;
                                 for (std::size_t k = 0; k < 4 && !edit; ++k)
                                     edit = tetra::remove_face(work, t, k);
                                 return edit;
                             },
                             [](const tetra::Workspace& work, tetra::TetId t) {
                                 return tetra::smooth_vertex(work, work.mesh().corners(t)[3], true,
                                                             edit_goal);
                             },
                             [](const tetra::Workspace& work, tetra::TetId t) {
                                 return tetra::contract_edge(work, work.mesh().corners(t)[0],
                                                             work.mesh().corners(t)[1], edit_goal);
                             },
                             [](const tetra::Workspace& work, tetra::TetId t) {
                                 return tetra::insert_vertex(work, t, edit_goal);
                             },
                             [](const tetra::Workspace& work, tetra::TetId t) {
                                 return tetra::split_wall_edge(work, work.mesh().corners(t)[0],
                                                               work.mesh().corners(t)[1],
                                                               edit_goal);
                             }));

}  // namespace
}  // namespace tomomesh::testing
