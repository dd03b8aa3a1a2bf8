#include <fmt/core.h>

#include "phantom.hpp"

namespace tomomesh {
namespace {

/// The half of the sphere's outline at this height that lies towards -x, as a stroke of the pen.
std::string half_outline(double height) {
    const double radius = std::sqrt(sphere_radius * sphere_radius - height * height);
    std::string stroke = "z";
    for (int degree = 70; degree <= 290; degree += 10) {
        const Vec3 p = sphere_centre + Vec3{radius * std::cos(radians(degree)),
                                            radius * std::sin(radians(degree)), height};
        stroke += fmt::format("{}{},{},{}", degree == 70 ? ':' : ',', p.x, p.y, p.z);
    }
    return stroke;
}

TEST(Strokes, ThePenClosesAnArcAndWhatItDrawsIsNotSeen) {
    const Image arc = sphere_where([](const Vec3& d) { return d.x > 6; });
    EXPECT_SAYS(refusal([&] { Extracted(arc, closing()); }), "enclose nothing");
    const Extracted result(arc, closing({{"draw", Texts{half_outline(-6), half_outline(6)}}}));
    EXPECT_WITHIN(result.volume(6), ball_volume(sphere_radius), 0.05);
    EXPECT_WITHIN(marked_area(result.scene, "label_5"),
                  2 * pi * sphere_radius * (sphere_radius - 6), 0.1);
    EXPECT_EQ(result.found("stroke_unused"), 0U);
}

TEST(Strokes, AStrokeThatIsPartOfNoWallIsReported) {
    const Extracted result(arcs_of({96, 48, 48}, {{sphere_centre, sphere_radius}}),
                           closing({{"draw", Texts{"z:70,24,24,90,24,24"}}}));
    EXPECT_EQ(result.found("stroke_unused"), 1U);
}

TEST(Strokes, TheWallHasNoNotchesAlongAStroke) {
    const Vec3 centre{70.3, 69.6, 70.1};
    const double radius = 64;
    std::string stroke = "z";
    for (int degree = 60; degree <= 300; degree += 5) {
        stroke += fmt::format("{}{},{},{}", degree == 60 ? ':' : ',',
                              centre.x + radius * std::cos(radians(degree)),
                              centre.y + radius * std::sin(radians(degree)), centre.z);
    }
    const Image arc = make_image({140, 140, 140}, [&](const Vec3& p) {
        return on_sphere(p, centre, radius) && p.x > centre.x + 20 && std::abs(p.z - centre.z) < 20;
    });
    const Extracted result(arc, closing({{"draw", Texts{stroke}}}));
    double furthest = 0;
    for (const Vertex v : result.scene.surface.all<1>()) {
        const Vec3 d = result.scene.surface.position(v) - centre;
        if (std::abs(d.z) < 10) furthest = std::max(furthest, std::abs(norm(d) - radius));
    }
    EXPECT_LT(furthest, 1);
}

TEST(Strokes, TheEraserTakesAFalseWallAway) {
    const Image split = make_image({48, 48, 48}, [](const Vec3& p) {
        const Vec3 d = p - sphere_centre;
        return on_sphere(p, sphere_centre, sphere_radius) ||
               (std::abs(d.x) < 1.5 && norm(d) < sphere_radius);
    });
    EXPECT_EQ(Extracted(split, closing()).scene.legend.regions.size(), 2U);
    const Extracted result(split, closing({{"erase", Texts{"16:24.3,23.6,24.1"}}}));
    ASSERT_EQ(result.scene.legend.regions.size(), 1U);
    EXPECT_WITHIN(result.volume(2), ball_volume(sphere_radius), 0.02);
}

TEST(Strokes, ACorrectionKeepsTheOtherCompartmentsAsTheyWere) {
    const std::array centres{sphere_centre, Vec3{64, 24, 24}, Vec3{100, 24, 24}};
    Extracted result(arcs_of({120, 48, 48}, {{centres[0], 18}, {centres[1], 15}, {centres[2], 12}}),
                     closing());
    ASSERT_EQ(region_at(result.scene, centres[2]), 4);
    result.scene.legend.regions[4].name = "mine";
    result.scene.legend.regions[4].colour = Rgb{1, 0, 0};
    result.run(closing({{"outside", Texts{"24,24,24"}}}));
    EXPECT_EQ(region_at(result.scene, centres[0]), outside);
    EXPECT_EQ(region_at(result.scene, centres[1]), 3);
    EXPECT_EQ(result.scene.legend.region_name(3), "label_1_lumen_2");
    EXPECT_EQ(result.scene.legend.region_name(region_at(result.scene, centres[2])), "mine");
    EXPECT_EQ(result.scene.legend.regions.at(4).colour, (Rgb{1, 0, 0}));
    result.run(closing());
    EXPECT_EQ(result.scene.legend.region_name(region_at(result.scene, centres[0])),
              "label_1_lumen");
    EXPECT_EQ(region_at(result.scene, centres[0]), 5);
}

}  // namespace
}  // namespace tomomesh
