#include "modelled.hpp"

namespace tomomesh::testing {
namespace {

TEST(Keep, MeshingLeavesKeptTrianglesAsTheyAre) {
    Scene kept = repaired_scene({make_sphere({}, 1, 3)});
    run("keep", kept, {{"where", "ball 0,0,1,0.7"s}});
    EXPECT_GT(marked_area(kept, "a_outside+kept"), 1);
    const auto is_within = [](const Vec3& p) { return distance(p, {0, 0, 1}) < 0.6; };
    const auto is_far = [](const Vec3& p) { return p.z < 0; };
    Scene scene = kept;
    run("mesh", scene, {{"edge-length", 0.4}});
    check_mesh(scene.volume);
    EXPECT_EQ(triangles_of(scene, is_within), triangles_of(kept, is_within));
    EXPECT_LT(triangles_of(scene, is_far).size(), triangles_of(kept, is_far).size() / 2);

    run("keep", scene = kept, {{"release", true}});
    EXPECT_EQ(scene.legend.markers.size(), 1U);
    run("mesh", scene, {{"edge-length", 0.4}});
    EXPECT_LT(triangles_of(scene, is_within).size(), triangles_of(kept, is_within).size());
}

}  // namespace
}  // namespace tomomesh::testing
