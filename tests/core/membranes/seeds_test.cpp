#include "phantom.hpp"

namespace tomomesh {
namespace {

TEST(Closing, APoreThroughTwoMembranesStaysOpen) {
    // An envelope whose two membranes turn into each other round one pore.
    const Extracted result(
        make_image({72, 72, 72},
                   [](const Vec3& p) {
                       const Vec3 d = p - Vec3{35.4, 35.6, 35.5};
                       const double rim = radians(25);
                       const double angle = std::max(rim, angle_between(d, {1, 0, 0}));
                       const double away = std::hypot(d.x - 26 * std::cos(angle),
                                                      std::hypot(d.y, d.z) - 26 * std::sin(angle));
                       return std::abs(away - 4) < 1;
                   }),
        closing());
    const RegionId envelope = region_at(result.scene, {9.4, 35.6, 35.5});
    ASSERT_NE(envelope, outside);
    EXPECT_EQ(result.betti(envelope), (Betti{1, 0, 1}));
    EXPECT_NE(region_at(result.scene, {60, 35.6, 35.5}), envelope);
}

TEST(Closing, PointsOverruleIt) {
    const Image image = sheet_stack({10, 20, 30, 40, 50, 60});
    const Extracted result(image,
                           closing_flat({{"inside", Texts{"a=b=25,31,31", "a=b=45,31,31"}},
                                         {"outside", Texts{"15,31,31", "35,31,31", "55,31,31"}}}));
    ASSERT_EQ(result.scene.legend.regions.size(), 1U);
    EXPECT_EQ(result.scene.legend.region_name(2), "a=b");
    EXPECT_WITHIN(result.volume(2), 2 * 10 * 50 * 50, 0.05);
    EXPECT_EQ(region_at(result.scene, {35, 31.5, 31.5}), outside);
}

}  // namespace
}  // namespace tomomesh
