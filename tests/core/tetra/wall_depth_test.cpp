#include "tomomesh/tetra/filling/wall_depth.hpp"

#include <gtest/gtest.h>

#include "fixtures.hpp"

namespace tomomesh::testing {
namespace {

TEST(WallDepth, IsTheSignedDistanceToAHollowBox) {
    Scene scene =
        scene_of({make_box({{-2, -2, -2}, {2, 2, 2}}, 2), make_box({{-1, -1, -1}, {1, 1, 1}}, 1)});
    run("repair", scene);
    const tetra::WallDepth depth(open_mesh_of(scene), 1);
    const auto beyond = [](const Vec3& p, double half) {
        const Vec3 d{std::abs(p.x) - half, std::abs(p.y) - half, std::abs(p.z) - half};
        return norm({std::max(d.x, 0.0), std::max(d.y, 0.0), std::max(d.z, 0.0)}) +
               std::min(std::max({d.x, d.y, d.z}), 0.0);
    };
    // These points lie in the planes of the faces, and on the lines of their edges.
    for (int n = 0; n < 13 * 13 * 13; ++n) {
        const std::array at{n % 13, n / 13 % 13, n / 169};
        const Vec3 p{0.5 * at[0] - 3, 0.5 * at[1] - 3, 0.5 * at[2] - 3};
        ASSERT_NEAR(depth.at(p).depth, std::min(-beyond(p, 2), beyond(p, 1)), 1e-12)
            << to_string(p);
    }
}

}  // namespace
}  // namespace tomomesh::testing
