#include "phantom.hpp"

namespace tomomesh {
namespace {

TEST(Closing, MissingEndsAreClosedFlatOrRound) {
    const double h = 11.5;
    const Extracted flat(sphere_band(), closing_flat());
    EXPECT_WITHIN(flat.volume(6), 2 * pi * h * (sphere_radius * sphere_radius - h * h / 3), 0.03);
    // An end's rim lies somewhere in the thickness of the membrane that it cuts through.
    const double ends = marked_area(flat.scene, "label_5_end");
    EXPECT_GT(ends, 2 * pi * (std::pow(sphere_radius - 1.5, 2) - h * h));
    EXPECT_LT(ends, 2 * pi * (std::pow(sphere_radius + 1.5, 2) - h * h));
    EXPECT_NEAR(figure(flat.report, "seen_share_6"), 1 - ends / flat.area(6), 1e-9);

    const Extracted round(sphere_band(), closing());
    EXPECT_WITHIN(round.volume(6), ball_volume(sphere_radius), 0.03);
    EXPECT_EQ(round.defects(), "");
}

TEST(Closing, TwoArcsGiveTheWholeSphereWithinItsRange) {
    const Image arcs = arcs_of({48, 48, 48}, {{sphere_centre, sphere_radius}});
    const double truth = ball_volume(sphere_radius);
    EXPECT_WITHIN(Extracted(arcs, closing()).volume(2), truth, 0.03);
    for (const auto& values : {closing(), closing_flat()}) {
        const Extracted result(arcs, values);
        EXPECT_EQ(result.scene.legend.regions.size(), 1U);
        EXPECT_LT((1 - figure(result.report, "volume_below_2")) * result.volume(2), truth);
        EXPECT_GT((1 + figure(result.report, "volume_above_2")) * result.volume(2), truth);
    }
}

TEST(Closing, ABodyGoesOnBeyondTheImage) {
    const Vec3 centre{24.3, 23.6, 11.6};
    const Extracted result(arcs_of({48, 48, 24}, {{centre, sphere_radius}}), closing());
    EXPECT_WITHIN(result.volume(2), ball_volume(sphere_radius), 0.04);
}

TEST(Closing, NeighboursAlongTheBeamStayApart) {
    const Vec3 upper = sphere_centre + Vec3{2, 0, 38};
    const Extracted result(arcs_of({48, 48, 84}, {{sphere_centre, sphere_radius}, {upper, 16}}),
                           closing());
    ASSERT_EQ(result.scene.legend.regions.size(), 2U);
    EXPECT_WITHIN(result.volume(region_at(result.scene, sphere_centre)), ball_volume(sphere_radius),
                  0.04);
    EXPECT_WITHIN(result.volume(region_at(result.scene, upper)), ball_volume(16), 0.04);
}

TEST(Closing, TheLeastCertainCompartmentIsNamedFirst) {
    const Vec3 small{62, 24, 24};
    const Extracted result(
        make_image({80, 48, 48},
                   [&](const Vec3& p) {
                       return on_sphere(p, sphere_centre, sphere_radius) ||
                              (on_sphere(p, small, 13) && is_in_wedge(p - small));
                   }),
        closing());
    const Finding& first = result.report.findings.front();
    EXPECT_SAYS(first.message, "least certain compartment is label_1_lumen_2");
    EXPECT_LT(distance(*first.position, small), 0.5);
}

}  // namespace
}  // namespace tomomesh
