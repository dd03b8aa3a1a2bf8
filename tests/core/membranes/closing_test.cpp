#include <random>

#include "phantom.hpp"
#include "tomomesh/base/parallel.hpp"

namespace tomomesh {
namespace {

constexpr Vec3 centre{24.3, 23.6, 24.1};
constexpr double radius = 18;

Image sphere_where(const std::function<bool(const Vec3&)>& is_seen) {
    return make_image({48, 48, 48}, [&](const Vec3& p) {
        return on_sphere(p, centre, radius) && is_seen(p - centre) ? 5 : 0;
    });
}

Image ring() {
    return sphere_where([](const Vec3& d) { return std::abs(d.z + 0.1) < 11.5; });
}

/// Upright sheets at these places along x, none of which reaches the image's sides.
Image stack(const std::vector<double>& places) {
    return make_image({72, 64, 64}, [&](const Vec3& p) {
        const bool within = std::max(std::abs(p.y - 31.5), std::abs(p.z - 31.5)) < 25;
        return within && std::ranges::any_of(places, [&](double x) {
                   return std::abs(p.x + 0.1 * (p.y - 31.5) - x) < 1;
               });
    });
}

double figure(const Report& report, const std::string& key) {
    const auto found = std::ranges::find(report.figures, key, &Figure::key);
    return found == report.figures.end() ? NAN : found->value;
}

TEST(Closing, TheWallLiesOnTheMidSurfaceUnderTheMembranesLabel) {
    const Extracted result(sphere_where([](const Vec3&) { return true; }), closing());
    ASSERT_EQ(result.scene.legend.regions.size(), 1U);
    EXPECT_EQ(result.scene.legend.region_name(6), "label_5_lumen");
    EXPECT_WITHIN(result.volume(6), ball_volume(radius), 0.01);
    ASSERT_EQ(result.scene.legend.markers.size(), 1U);
    EXPECT_EQ(result.scene.legend.marker_name(5), "label_5");
    for (const Vertex v : result.scene.surface.all<1>())
        ASSERT_NEAR(distance(result.scene.surface.position(v), centre), radius, 0.35);
    EXPECT_TRUE(result.scene.repaired);
}

TEST(Closing, AGapGetsABridgeAndAPinholeCountsAsSeen) {
    const Extracted result(
        sphere_where([](const Vec3& d) { return std::hypot(d.y, d.z) > (d.x > 0 ? 8 : 2); }),
        closing());
    EXPECT_EQ(result.betti(6), (Betti{1, 0, 1}));
    EXPECT_WITHIN(marked_area(result.scene, "label_5_bridge"), pi * 8 * 8, 0.3);
    EXPECT_EQ(result.scene.legend.markers.size(), 2U);
}

TEST(Closing, MissingEndsAreClosedFlatOrRound) {
    const double h = 11.5;
    const Extracted flat(ring(), closing());
    EXPECT_WITHIN(flat.volume(6), 2 * pi * h * (radius * radius - h * h / 3), 0.03);
    // An end's rim lies somewhere in the thickness of the membrane that it cuts through.
    const double ends = marked_area(flat.scene, "label_5_end");
    EXPECT_GT(ends, 2 * pi * (std::pow(radius - 1.5, 2) - h * h));
    EXPECT_LT(ends, 2 * pi * (std::pow(radius + 1.5, 2) - h * h));
    EXPECT_NEAR(figure(flat.report, "seen_share_6"), 1 - ends / flat.area(6), 1e-9);

    const Extracted round(ring(), closing({{"ends", std::string("round")}}));
    EXPECT_WITHIN(round.volume(6), ball_volume(radius), 0.03);
    EXPECT_EQ(round.defects(), "");
}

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

TEST(Closing, EveryOtherGapOfAStackIsALumen) {
    const Extracted result(stack({10, 20, 30, 40, 50, 60}), closing());
    std::set<RegionId> lumens;
    for (const double x : {15, 35, 55}) lumens.insert(region_at(result.scene, {x, 31.5, 31.5}));
    EXPECT_EQ(lumens, (std::set{2, 3, 4}));
    for (const RegionId id : {2, 3, 4}) EXPECT_WITHIN(result.volume(id), 10 * 50 * 50, 0.05);
    for (const double x : {25, 45}) EXPECT_EQ(region_at(result.scene, {x, 31.5, 31.5}), outside);
}

TEST(Closing, AWideGapIsCytosolUnlessItLiesWithinADoubleMembrane) {
    Image image = stack({6, 14, 56, 64});
    EXPECT_EQ(region_at(Extracted(image, closing()).scene, {35, 31.5, 31.5}), outside);

    auto& voxels = std::get<std::vector<float>>(image.voxels);
    const Image inner = stack({14, 56});
    std::ranges::transform(voxels, std::get<std::vector<float>>(inner.voxels), voxels.begin(),
                           std::plus{});
    const Extracted result(image, closing());
    EXPECT_EQ(result.scene.legend.regions.size(), 3U);
    EXPECT_EQ(region_at(result.scene, {35, 31.5, 31.5}), 3);
    EXPECT_WITHIN(result.volume(3), 42 * 50 * 50, 0.05);
}

TEST(Closing, PointsOverruleIt) {
    const Image image = stack({10, 20, 30, 40, 50, 60});
    const Extracted result(image,
                           closing({{"inside", Texts{"a=b=25,31,31", "a=b=45,31,31"}},
                                    {"outside", Texts{"15,31,31", "35,31,31", "55,31,31"}}}));
    ASSERT_EQ(result.scene.legend.regions.size(), 1U);
    EXPECT_EQ(result.scene.legend.region_name(2), "a=b");
    EXPECT_WITHIN(result.volume(2), 2 * 10 * 50 * 50, 0.05);
    EXPECT_EQ(region_at(result.scene, {35, 31.5, 31.5}), outside);
}

TEST(Closing, AMembraneThatBoundsNothingIsASheetOrLeftOut) {
    const auto disc = [](const Vec3& d) { return std::abs(d.x + 0.2 * d.y) < 1 && norm(d) < 10; };
    const Extracted result(
        make_image({80, 48, 48},
                   [&](const Vec3& p) {
                       if (on_sphere(p, centre, radius)) return 1;
                       return disc(p - centre) ? 2 : (disc(p - Vec3{62, 24, 24}) ? 3 : 0);
                   }),
        closing());
    EXPECT_EQ(result.scene.legend.regions.size(), 1U);
    EXPECT_WITHIN(marked_area(result.scene, "label_2"), pi * 100, 0.25);
    EXPECT_EQ(marked_area(result.scene, "label_3"), 0);
    EXPECT_EQ(result.found("sheet_kept"), 1U);
    EXPECT_EQ(result.found("membrane_left_out"), 1U);
}

TEST(Closing, AFilledLumenGrowsToTheMidSurfaceAndOtherSolidsStay) {
    const Extracted result(make_image({72, 48, 48},
                                      [](const Vec3& p) {
                                          if (on_sphere(p, centre, radius)) return 1;
                                          return distance(p, centre) < radius
                                                     ? 7
                                                     : (distance(p, {58, 24, 24}) < 8 ? 4 : 0);
                                      }),
                           closing({{"membranes", Texts{"1"}}}));
    EXPECT_EQ(result.scene.legend.regions.size(), 2U);
    EXPECT_WITHIN(result.volume(7), ball_volume(radius), 0.01);
    EXPECT_WITHIN(result.volume(4), ball_volume(8), 0.03);
    EXPECT_WITHIN(marked_area(result.scene, "label_1"), 4 * pi * radius * radius, 0.02);
}

TEST(Closing, TubesReachTheFacesOfATiltedLamella) {
    constexpr double slope = 0.25;
    const std::array axes{Vec3{20, 20, 0}, Vec3{70, 24, 0}, Vec3{44, 60, 0}};
    const Extracted result(make_image({90, 80, 64},
                                      [&](const Vec3& p) {
                                          for (std::size_t i = 0; i < axes.size(); ++i) {
                                              // The last stops short of the top.
                                              const double height = p.z - slope * p.x - 8;
                                              if (height > 0 && height < (i == 2 ? 26 : 30) &&
                                                  on_sphere({p.x, p.y, 0}, axes[i], 12))
                                                  return 1;
                                          }
                                          return 0;
                                      }),
                           closing({{"box", std::string("lamella")}}));
    ASSERT_EQ(result.scene.legend.regions.size(), 4U);
    double total = 0;
    for (const RegionId id : {2, 3, 4, 5}) total += result.volume(id);
    EXPECT_WITHIN(total, 90 * 80 * 30, 0.04);
    for (const RegionId id : {2, 3, 4}) EXPECT_WITHIN(result.volume(id), pi * 12 * 12 * 30, 0.04);
    EXPECT_WITHIN(marked_area(result.scene, "box_top"), 90 * 80 * std::hypot(1, slope), 0.01);
    EXPECT_EQ(result.defects(), "");
}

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

TEST(Closing, ItSaysWhatToTry) {
    const auto said = [](const Image& image, const std::map<std::string, Value>& values) {
        return refusal([&] { Extracted(image, closing(values)); });
    };
    EXPECT_SAYS(said(stack({30}), {}), "enclose nothing");
    EXPECT_SAYS(said(stack({30}), {}), "--inside");
    const Image closed = sphere_where([](const Vec3&) { return true; });
    EXPECT_SAYS(said(closed, {{"inside", Texts{"24,24,240"}}}),
                "outside the image, which reaches from");
    EXPECT_SAYS(said(closed, {{"inside", Texts{"42,24,24"}}}), "on a membrane. Move it");
    EXPECT_SAYS(said(closed, {{"inside", Texts{"1,1,1"}}}), "no membranes lie round");
    for (const char* second : {"b=33,24,24", "b=15.1,24,24"})
        EXPECT_SAYS(said(closed, {{"inside", Texts{"a=15,24,24", second}}}), "the same name");
    EXPECT_SAYS(said(closed, {{"membranes", Texts{"9"}}}), "no label or object \"9\"");
    EXPECT_SAYS(refusal([&] { Extracted(closed, {{"ends", std::string("round")}}); }),
                "--membranes all");
}

TEST(Closing, NoiseGivesValidWallsOrAMessage) {
    std::minstd_rand random;
    const Image sponge = make_image({30, 30, 30}, [&](const Vec3&) { return random() % 10 < 3; });
    std::string defects;
    const std::string said = refusal([&] { defects = Extracted(sponge, closing()).defects(); });
    EXPECT_EQ(defects, "");
    EXPECT_TRUE(said == "no error" || said.find("--membranes names thin") != std::string::npos)
        << said;
}

TEST(Closing, WithoutTheOptionAThinSheetGetsANote) {
    EXPECT_EQ(Extracted(ring()).found("thin_sheet"), 1U);
    const Extracted others(make_image({200, 48, 48}, [](const Vec3& p) {
        return distance(p, centre) < 12 ? 1 : (std::hypot(p.y - 4, p.z - 4) < 2.2 ? 2 : 0);
    }));
    EXPECT_EQ(others.found("thin_sheet"), 0U);
}

TEST(Closing, ItIsTheSameOnOneThreadAndCanBeCancelled) {
    const TriangleList many = flatten(Extracted(ring(), closing()).scene.surface);
    set_thread_count(1);
    Extracted one(ring(), closing());
    set_thread_count(0);
    EXPECT_EQ(flatten(one.scene.surface).points, many.points);

    Progress* running = nullptr;
    Progress progress([&](const std::string& stage, double) {
        if (stage == "Closing the membranes") running->cancel();
    });
    running = &progress;
    EXPECT_THROW(run_operation(find_operation("extract"), one.scene, {}, {closing()}, progress),
                 Cancelled);
}

}  // namespace
}  // namespace tomomesh
