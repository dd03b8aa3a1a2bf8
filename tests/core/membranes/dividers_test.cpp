#include "phantom.hpp"

namespace tomomesh {
namespace {

TEST(Closing, AMembraneAcrossABoxDividesIt) {
    const Extracted result(make_image({40, 40, 30},
                                      [](const Vec3& p) {
                                          return std::abs(p.y - 0.2 * (p.x - 19.5) - 14.5) < 1 &&
                                                 std::hypot(p.x - 20, p.z - 15) > 6;
                                      }),
                           closing({{"box", std::string("-0.5,-0.5,-0.5,39.5,39.5,29.5")}}));
    ASSERT_EQ(result.scene.legend.regions.size(), 2U);
    EXPECT_WITHIN(result.volume(region_at(result.scene, {20, 5, 15})), 40 * 15 * 30, 0.02);
    EXPECT_WITHIN(result.volume(region_at(result.scene, {20, 30, 15})), 40 * 25 * 30, 0.02);
}

}  // namespace
}  // namespace tomomesh
