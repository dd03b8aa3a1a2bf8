#include "phantom.hpp"

namespace tomomesh {
namespace {

/// An egg with a missing wedge and a hole.
bool is_on_egg(const Vec3& p) {
    const Vec3 d = p - sphere_centre;
    return on_sphere(p, sphere_centre, 16 + 0.2 * d.y + 0.1 * d.x) && is_in_wedge(d) &&
           distance(d, {16, 3, 2}) > 6;
}

TEST(WorkingImage, MirroringOrSwappingAxesChangesNothing) {
    const Extracted plain(make_image({48, 48, 48}, is_on_egg), closing());
    const std::array<std::function<Vec3(const Vec3&)>, 2> turns{
        [](const Vec3& p) { return Vec3{47 - p.x, p.y, p.z}; },
        [](const Vec3& p) { return Vec3{p.x, p.z, p.y}; }};
    for (const auto& turn : turns) {
        const Extracted turned(
            make_image({48, 48, 48}, [&](const Vec3& p) { return is_on_egg(turn(p)); }), closing());
        EXPECT_WITHIN(turned.volume(2), plain.volume(2), 1e-6);
        for (const char* marker : {"label_1_bridge", "label_1_end"}) {
            EXPECT_GT(marked_area(plain.scene, marker), 0);
            EXPECT_WITHIN(marked_area(turned.scene, marker), marked_area(plain.scene, marker),
                          1e-6);
        }
    }
}

TEST(WorkingImage, AHoleThatFacesTheGivenBeamIsAnEnd) {
    const Image holed = sphere_where([](const Vec3& d) { return d.x < 16; });
    EXPECT_GT(marked_area(Extracted(holed, closing()).scene, "label_5_bridge"), 0);
    EXPECT_GT(
        marked_area(Extracted(holed, closing({{"beam", std::string("x")}})).scene, "label_5_end"),
        0);
}

TEST(WorkingImage, RingsOnThickOrScatteredSectionsGiveTheSphere) {
    const auto ring = [](double x, double y, double z) {
        return std::abs(z) < 30 &&
               std::abs(std::hypot(x - 35.2, y - 35.6) - std::sqrt(900 - z * z)) < 1.2;
    };
    Image thick =
        make_image({72, 72, 12}, [&](const Vec3& p) { return ring(p.x, p.y, 6 * p.z - 32); });
    thick.grid.steps[2].z = 6;
    const Image scattered = make_image({72, 72, 72}, [&](const Vec3& p) {
        return std::fmod(p.x, 6) == 0 && ring(p.y, p.z, p.x - 32);
    });
    for (const Image& image : {thick, scattered})
        EXPECT_WITHIN(Extracted(image, closing()).volume(2), ball_volume(30), 0.05);
}

TEST(WorkingImage, AMapOfScoresIsCutAtALevel) {
    const Image scores = make_image({48, 48, 48}, [](const Vec3& p) {
        return 1.5 - std::abs(distance(p, sphere_centre) - sphere_radius);
    });
    const Extracted result(scores, closing({{"level", 0.0}}));
    EXPECT_WITHIN(volume_of(result.scene, "membrane_lumen"), ball_volume(sphere_radius), 0.02);
}

TEST(WorkingImage, ASkeletonMayBeNumberedByPiece) {
    const Extracted result(
        make_image({48, 48, 48},
                   [](const Vec3& p) {
                       const Vec3 d = p - sphere_centre;
                       const bool is_seen = std::abs(norm(d) - sphere_radius) < 0.5 &&
                                            is_in_wedge(d) && std::abs(d.y) > 2;
                       return is_seen ? 1 + (d.x > 0 ? 1 : 0) + (d.y > 0 ? 2 : 0) : 0;
                   }),
        closing());
    ASSERT_EQ(result.scene.legend.regions.size(), 1U);
    EXPECT_WITHIN(result.volume(5), ball_volume(sphere_radius), 0.05);
}

TEST(WorkingImage, ASolidKeepsTheSideOfTheImageThatCutsIt) {
    const Extracted result(make_image({64, 48, 48},
                                      [](const Vec3& p) {
                                          return on_sphere(p, sphere_centre, sphere_radius)
                                                     ? 1
                                                     : (distance(p, {56, 47, 20}) < 6 ? 2 : 0);
                                      }),
                           closing({{"membranes", Texts{"1"}}}));
    EXPECT_WITHIN(marked_area(result.scene, "label_2_cap_ymax"), pi * 36, 0.15);
}

}  // namespace
}  // namespace tomomesh
