#include "phantom.hpp"

namespace tomomesh {
namespace {

TEST(Closing, AFilledLumenGrowsToTheMidSurfaceAndOtherSolidsStay) {
    const Extracted result(make_image({72, 48, 48},
                                      [](const Vec3& p) {
                                          if (on_sphere(p, sphere_centre, sphere_radius)) return 1;
                                          return distance(p, sphere_centre) < sphere_radius
                                                     ? 7
                                                     : (distance(p, {58, 24, 24}) < 8 ? 4 : 0);
                                      }),
                           closing({{"membranes", Texts{"1"}}}));
    EXPECT_EQ(result.scene.legend.regions.size(), 2U);
    EXPECT_WITHIN(result.volume(7), ball_volume(sphere_radius), 0.01);
    EXPECT_WITHIN(result.volume(4), ball_volume(8), 0.03);
    EXPECT_WITHIN(marked_area(result.scene, "label_1"), 4 * pi * sphere_radius * sphere_radius,
                  0.02);
}

TEST(Closing, ASpeckOfMembraneLeavesNoCavityInASolid) {
    const Extracted result(make_image({72, 48, 48},
                                      [](const Vec3& p) {
                                          if (on_sphere(p, sphere_centre, sphere_radius) ||
                                              distance(p, {58, 24, 24}) < 2)
                                              return 1;
                                          return distance(p, {58, 24, 24}) < 8 ? 4 : 0;
                                      }),
                           closing({{"membranes", Texts{"1"}}}));
    EXPECT_EQ(result.found("specks_dropped"), 1U);
    EXPECT_EQ(result.betti(4), (Betti{1, 0, 1}));
}

}  // namespace
}  // namespace tomomesh
