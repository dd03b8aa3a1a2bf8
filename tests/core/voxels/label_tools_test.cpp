#include "tomomesh/voxels/label_tools.hpp"

#include <gtest/gtest.h>

#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

std::vector<voxels::Index3> voxels_of(const voxels::LabelVolume& volume) {
    std::vector<voxels::Index3> all;
    for (const voxels::VoxelBox& box : voxels::VoxelBox{{}, volume.size()}.bricks({1, 1, 1}))
        all.push_back(box.low);
    return all;
}

double apart(const voxels::Index3& a, const voxels::Index3& b, const Vec3& spacing) {
    return norm({(a[0] - b[0]) * spacing.x, (a[1] - b[1]) * spacing.y, (a[2] - b[2]) * spacing.z});
}

TEST(GrowLabels, GivesEachVoxelWithinReachToANearestLabel) {
    for (unsigned seed = 0; seed < 5; ++seed) {
        Random random(seed);
        const Vec3 spacing{random.between(1, 2), random.between(1, 2), random.between(1, 4)};
        const double length = random.between(2, 6);
        voxels::LabelVolume before({12, 11, 9});
        const std::vector<voxels::Index3> all = voxels_of(before);
        std::vector<voxels::Index3> seeds;
        for (RegionId i = 0; i < 12; ++i)
            before.paint(seeds.emplace_back(all[random.below(all.size())]), 1 + i % 4);
        voxels::LabelVolume after = before;
        voxels::grow_labels(after, spacing, length, Progress());
        for (const voxels::Index3& voxel : all) {
            std::map<RegionId, double> nearest{{outside, length}};
            for (const voxels::Index3& other : seeds) {
                double& distance =
                    nearest.try_emplace(before.at(other), Box::infinity).first->second;
                distance = std::min(distance, apart(voxel, other, spacing));
            }
            for (const auto& row : nearest)
                ASSERT_LE(nearest.at(after.at(voxel)), row.second + 1e-5) << seed;
        }
    }
}

TEST(SmoothLabels, TakesASpikeAndAPitAndLeavesAPlaneWall) {
    voxels::LabelVolume volume({12, 12, 12});
    for (const voxels::Index3& voxel : voxels_of(volume)) volume.paint(voxel, voxel[2] < 6 ? 1 : 2);
    for (int k = 6; k < 10; ++k) volume.paint({3, 3, k}, 1);
    volume.paint({8, 8, 5}, outside);
    voxels::smooth_labels(volume, {1, 1, 1}, 2, Progress());
    for (const voxels::Index3& voxel : voxels_of(volume))
        ASSERT_EQ(volume.at(voxel), voxel[2] < 6 ? 1 : 2);
}

}  // namespace
}  // namespace tomomesh::testing
