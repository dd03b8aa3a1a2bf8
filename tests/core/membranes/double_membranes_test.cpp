#include "phantom.hpp"

namespace tomomesh {
namespace {

constexpr Vec3 middle{50.3, 49.6, 50.1};
constexpr double outer_radius = 40;

double furthest_from_outer_sphere(const Extracted& result) {
    double furthest = 0;
    const Surface& surface = result.scene.surface;
    for (const Triangle t : surface.all<3>()) {
        if (std::min(surface.wall(t).front, surface.wall(t).back) == outside)
            furthest =
                std::max(furthest, std::abs(distance(surface.points(t)[0], middle) - outer_radius));
    }
    return furthest;
}

TEST(DoubleMembranes, ALooseCristaDoesNotPierceTheOuterMembrane) {
    const Extracted result(
        make_image({100, 100, 100},
                   [](const Vec3& p) {
                       const Vec3 d = p - middle;
                       if (on_sphere(p, middle, outer_radius) && is_in_wedge(d)) return 1;
                       if (on_sphere(p, middle, outer_radius - 6) && is_in_wedge(d)) return 2;
                       // An upright tube that widens towards the unseen top.
                       const double radius = 8 + d.z / 4;
                       const bool is_on_tube = std::abs(std::hypot(d.x, d.y) - radius) < 1.2;
                       return is_on_tube && d.z > 5 && d.z < 27 ? 2 : 0;
                   }),
        closing());
    EXPECT_EQ(result.scene.legend.regions.size(), 2U);
    EXPECT_LT(furthest_from_outer_sphere(result), 2);
}

TEST(DoubleMembranes, AnOuterMembraneKeepsItsCourseWhereTheGapWidens) {
    // The gap is 5 voxels at -x, where most of the outer membrane was seen. A strip of that
    // membrane runs on towards +x, where the gap is 21 voxels.
    const Vec3 inner_centre = middle - Vec3{8, 0, 0};
    const auto label = [&](const Vec3& p) {
        const Vec3 d = p - middle;
        const bool is_in_strip = std::abs(d.z) < 12 && d.y < 0 && d.x < 0.85 * norm(d);
        const bool is_in_arc = is_in_wedge(d) && d.x < -0.6 * norm(d);
        if (on_sphere(p, middle, outer_radius) && (is_in_strip || is_in_arc)) return 1;
        return on_sphere(p, inner_centre, 27) && is_in_wedge(p - inner_centre) ? 2 : 0;
    };
    const Extracted result(make_image({100, 100, 100}, label),
                           closing({{"inside", Texts{"44,50,50"}}}));
    const RegionId gap = region_at(result.scene, middle - Vec3{37.5, 0, 0});
    ASSERT_NE(gap, outside);
    // The wall goes on along the sphere above the strip's rim.
    for (int degree = 40; degree < 180; degree += 10) {
        const Vec3 direction =
            normalized({std::cos(radians(degree)), -std::sin(radians(degree)), 0.45});
        EXPECT_EQ(region_at(result.scene, middle + 37.5 * direction), gap) << degree;
        EXPECT_EQ(region_at(result.scene, middle + 42.5 * direction), outside) << degree;
    }
}

TEST(DoubleMembranes, BothHalvesReachTheBoxThatCutsThem) {
    // Only an arc of the inner membrane was seen, so its wall follows the outer one.
    const double inner_radius = 26;
    const auto label = [&](const Vec3& p) {
        const Vec3 d = p - middle;
        if (std::abs(d.z) > 14) return 0;
        if (on_sphere(p, middle, outer_radius)) return 1;
        return on_sphere(p, middle, inner_radius) && d.x > 15 ? 2 : 0;
    };
    const Extracted result(make_image({100, 100, 100}, label),
                           closing({{"box", std::string("0,0,37,99,99,63")}}));
    const double half = 13;
    EXPECT_WITHIN(result.volume(region_at(result.scene, middle)),
                  2 * pi * half * (inner_radius * inner_radius - half * half / 3), 0.03);
}

}  // namespace
}  // namespace tomomesh
