#include <set>

#include "phantom.hpp"

namespace tomomesh {
namespace {

TEST(Closing, EveryOtherGapOfAStackIsALumen) {
    const Extracted result(sheet_stack({10, 20, 30, 40, 50, 60}), closing_flat());
    std::set<RegionId> lumens;
    for (const double x : {15, 35, 55}) lumens.insert(region_at(result.scene, {x, 31.5, 31.5}));
    EXPECT_EQ(lumens, (std::set{2, 3, 4}));
    for (const RegionId id : {2, 3, 4}) EXPECT_WITHIN(result.volume(id), 10 * 50 * 50, 0.05);
    for (const double x : {25, 45}) EXPECT_EQ(region_at(result.scene, {x, 31.5, 31.5}), outside);
}

TEST(Closing, AWideGapIsCytosolUnlessItLiesWithinADoubleMembrane) {
    Image image = sheet_stack({6, 14, 56, 64});
    EXPECT_EQ(region_at(Extracted(image, closing()).scene, {35, 31.5, 31.5}), outside);

    auto& voxels = std::get<std::vector<float>>(image.voxels);
    const Image inner = sheet_stack({14, 56});
    std::ranges::transform(voxels, std::get<std::vector<float>>(inner.voxels), voxels.begin(),
                           std::plus{});
    const Extracted result(image, closing_flat());
    EXPECT_EQ(result.scene.legend.regions.size(), 2U);
    EXPECT_WITHIN(result.volume(4), 2 * 8 * 50 * 50, 0.05);
    EXPECT_EQ(region_at(result.scene, {35, 31.5, 31.5}), 3);
    EXPECT_WITHIN(result.volume(3), 42 * 50 * 50, 0.05);
}

}  // namespace
}  // namespace tomomesh
