#include "extracted.hpp"

namespace tomomesh {
namespace {

TEST(Labels, IslandsGoToWhatSurroundsThem) {
    const Extracted result(make_image({12, 6, 6},
                                      [](const Vec3& p) {
                                          if (p == Vec3{2, 2, 2}) return 0;
                                          if (p == Vec3{4, 3, 3} || p == Vec3{10, 3, 3}) return 2;
                                          return p.x < 7 ? 1 : 0;
                                      }),
                           {{"min-island", std::int64_t{2}}});
    EXPECT_EQ(result.scene.legend.regions.size(), 1U);
    EXPECT_NEAR(result.volume(1), 7 * 36, 1e-6);
    EXPECT_EQ(result.found("island_dropped"), 2U);
    EXPECT_EQ(result.found("cavity_filled"), 1U);
}

TEST(Labels, APocketOfSpaceThatTouchesTheRestOnlyByAnEdgeOrACornerIsACavity) {
    constexpr RegionId space = 9;
    for (const auto& [notch, is_open] : {std::pair{voxels::Index3{0, 1, 1}, true},
                                         {{1, 0, 1}, true},
                                         {{1, 1, 0}, true},
                                         {{0, 0, 1}, false},
                                         {{1, 0, 0}, false},
                                         {{0, 0, 0}, false}}) {
        // A cube of 27 voxels, without its centre and one voxel of its skin.
        voxels::LabelVolume volume({5, 5, 5});
        for (int n = 0; n < 9; ++n) volume.paint(1 + n % 3, 1 + n / 3, {1, 4, 1});
        volume.paint({2, 2, 2}, outside);
        volume.paint(voxels::shifted(notch, {1, 1, 1}), outside);
        voxels::fill_background(volume, space);
        voxels::drop_islands(volume, 2, space);
        EXPECT_EQ(volume.at({2, 2, 2}), is_open ? space : 1);
    }
}

}  // namespace
}  // namespace tomomesh
