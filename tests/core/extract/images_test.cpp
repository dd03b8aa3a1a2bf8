#include <random>
#include <set>

#include "checks.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/primitives.hpp"

namespace tomomesh {
namespace {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

Image ball(double radius) {
    return make_image({28, 28, 28},
                      [=](const Vec3& p) { return distance(p, {13.3, 13.6, 13.1}) < radius; });
}

/// Labels 1, 2 and 3 in slabs of 4, 5 and 6 voxels along x, which fill the image.
Image slabs() {
    return make_image({15, 6, 7}, [](const Vec3& p) { return p.x < 4 ? 1 : (p.x < 9 ? 2 : 3); });
}

/// Cells around random seeds, with a share of the voxels set at random.
Image random_labels(unsigned seed, double noise) {
    std::mt19937 random(seed);
    const auto number = [&](double top) { return top * static_cast<double>(random()) / 0x1p32; };
    std::vector<std::pair<Vec3, int>> seeds(10);
    for (auto& [centre, label] : seeds)
        std::tie(centre, label) = std::pair{Vec3{number(12), number(11), number(10)}, random() % 5};
    return make_image({12, 11, 10}, [&](const Vec3& p) {
        if (number(1) < noise) return static_cast<int>(random() % 5);
        return std::ranges::min(seeds, {}, [&](const auto& s) { return distance(s.first, p); })
            .second;
    });
}

/// Each directed edge of a region's outward triangles occurs once, and so does its reverse.
void expect_closed_manifolds(const TriangleList& list) {
    std::set<std::tuple<RegionId, std::uint32_t, std::uint32_t>> edges;
    for (std::size_t i = 0; i < list.size(); ++i) {
        ASSERT_NE(list.walls[i].front, list.walls[i].back);
        for (std::size_t n = 0; n < 3; ++n) {
            const std::uint32_t a = list.triangles[i][n];
            const std::uint32_t b = list.triangles[i][(n + 1) % 3];
            ASSERT_TRUE(edges.emplace(list.walls[i].back, a, b).second);
            ASSERT_TRUE(edges.emplace(list.walls[i].front, b, a).second);
        }
    }
    for (const auto& [region, a, b] : edges) ASSERT_TRUE(edges.contains({region, b, a}));
}

/// The number of voxel faces between each two labels.
std::map<std::pair<int, int>, int> count_contacts(const Image& image) {
    std::map<std::pair<int, int>, int> faces;
    const auto [nx, ny, nz] = image.grid.size;
    for (std::size_t n = 0; n < nx * ny * nz; ++n) {
        const std::array at{n % nx, n / nx % ny, n / nx / ny};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            auto next = at;
            if (++next[axis] == image.grid.size[axis]) continue;
            const int a = static_cast<int>(image.value(at[0], at[1], at[2]));
            const int b = static_cast<int>(image.value(next[0], next[1], next[2]));
            if (a != b && a != 0 && b != 0) ++faces[std::minmax(a, b)];
        }
    }
    return faces;
}

TEST(Labels, RandomImagesGiveClosedRegionsWithSharedWallsAndNoCrossing) {
    for (unsigned seed = 0; seed < 40; ++seed) {
        SCOPED_TRACE(seed);
        const double noise = seed < 6 ? 1.0 / (seed + 1) : 0.02 * (seed % 2);
        const Image image = random_labels(seed, noise);
        const Extracted result(image);
        const TriangleList list = flatten(result.scene.surface);
        ASSERT_EQ(result.defects(), "");
        expect_closed_manifolds(list);
        if (noise > 0.02) continue;
        for (const LabelSize& row : survey(image).labels) {
            // A speck that had to grow to end a pinch cannot always shrink back.
            const double error = std::abs(result.volume(row.label) - row.volume);
            const bool reported = result.found("label_volume_changed") > 0;
            EXPECT_LE(error, std::max(0.005 * row.volume, reported ? 0.25 : 0)) << row.label;
        }
        // Widening a pinch may cover a contact of a few faces.
        std::map<std::pair<int, int>, std::set<MarkerId>> walls;
        for (const Wall& wall : list.walls)
            walls[std::minmax(wall.front, wall.back)].insert(wall.marker);
        for (const auto& [pair, faces] : count_contacts(image)) {
            if (faces > 6 || result.found("pinch_widened") == 0) EXPECT_EQ(walls[pair].size(), 1U);
        }
    }
}

TEST(Labels, EveryPatternOfEightVoxelsIsAManifold) {
    for (unsigned pattern = 1; pattern < 256; ++pattern) {
        const Extracted result(make_image({2, 2, 2}, [&](const Vec3& p) {
            return pattern >> static_cast<unsigned>(p.x + 2 * p.y + 4 * p.z) & 1U;
        }));
        ASSERT_EQ(result.defects(), "") << pattern;
        ASSERT_EQ(result.betti(1)[0], 1U) << pattern;
    }
}

TEST(Labels, BallLosesItsStepsAndKeepsItsVolume) {
    const Image image = ball(11);
    const double voxels = survey(image).labels[0].volume;
    const Extracted smooth(image);
    EXPECT_TRUE(smooth.scene.repaired);
    EXPECT_NEAR(smooth.volume(1) / voxels, 1, 0.002);
    EXPECT_NEAR(smooth.area(1) / (4 * pi * 121), 1, 0.01);
    const Extracted stepped(image, {{"voxel-smoothing", std::int64_t{0}}});
    EXPECT_NEAR(stepped.volume(1), voxels, 1e-6);
    EXPECT_NEAR(stepped.area(1) / (4 * pi * 121), 1.5, 0.03);
}

TEST(Labels, MembranesOneVoxelThickStayWholeAndSmooth) {
    for (const double thickness : {1.0, 2.0}) {
        const Image image = make_image({28, 28, 28}, [&](const Vec3& p) {
            return std::abs(distance(p, {13.3, 13.6, 13.1}) - 11) < thickness / 2;
        });
        const Extracted result(image);
        EXPECT_EQ(result.defects(), "");
        EXPECT_EQ(result.betti(1), (Betti{2, 0, 2}));
        EXPECT_NEAR(result.volume(1) / survey(image).labels[0].volume, 1, 0.002);
        EXPECT_NEAR(result.area(1) / (8 * pi * 121), 1, 0.02);
    }
}

TEST(Labels, SingleVoxelKeepsItsVolume) {
    const Extracted result(
        make_image({3, 3, 3}, [](const Vec3& p) { return p == Vec3{1, 1, 1} ? 9 : 0; }));
    EXPECT_NEAR(result.volume(9), 1, 0.005);
    EXPECT_TRUE(result.scene.legend.regions.at(9).keeps_number);
}

TEST(Labels, CapsAreFlatOnTheOuterFacesOfAMirroredGrid) {
    Image image =
        make_image({12, 12, 5}, [](const Vec3& p) { return std::hypot(p.x - 5.4, p.y - 5.7) < 4; });
    image.grid.origin = {1, 2, 3};
    image.grid.steps = {{{-2, 0, 0}, {0, 3, 0}, {0, 0, 0.7}}};
    const Extracted result(image);
    EXPECT_NEAR(result.volume(1) / survey(image).labels[0].volume, 1, 0.002);
    std::map<std::string, std::set<double>> heights;
    for (const Triangle t : result.scene.surface.all<3>()) {
        const Marker& marker = result.scene.legend.markers.at(result.scene.surface.wall(t).marker);
        if (marker.kind != MarkerKind::cap) continue;
        for (const Vec3& p : result.scene.surface.points(t)) heights[marker.name].insert(p.z);
    }
    EXPECT_EQ(heights, (decltype(heights){{"label_1_cap_zmin", {3 - 0.5 * 0.7}},
                                          {"label_1_cap_zmax", {3 + 4.5 * 0.7}}}));
}

TEST(Labels, ResultDoesNotDependOnTheThreads) {
    const Image image = random_labels(3, 0.05);
    set_thread_count(1);
    const auto alone = flatten(Extracted(image).scene.surface);
    set_thread_count(0);
    EXPECT_TRUE(flatten(Extracted(image).scene.surface).points == alone.points);
}

TEST(Labels, ChoosesAndMergesByNumberRangeAndName) {
    Image image = slabs();
    image.materials[3] = {"Golgi, trans", Rgb{1, 0, 0}};
    Extracted result(image, {{"labels", Texts{"1-2"}}});
    EXPECT_EQ(result.scene.legend.regions.size(), 2U);
    result.run({{"merge", Texts{"3,label_2"}}, {"labels", Texts{"Golgi, trans"}}});
    ASSERT_EQ(result.scene.legend.regions.size(), 1U);
    EXPECT_NEAR(result.volume(3), 11 * 42, 0.5);
    EXPECT_EQ(result.scene.legend.regions.at(3).colour, (Rgb{1, 0, 0}));
    EXPECT_SAYS(refusal([&] { result.run({{"labels", Texts{"1,8"}}}); }),
                "no label or object \"8\"");
}

TEST(Labels, CropAndVoxelSizeKeepThePlace) {
    Extracted result(slabs(),
                     {{"crop", Numbers{2, 1, 0, 5, 99, 3}}, {"voxel-size", Numbers{2, 3, 4}}});
    EXPECT_EQ(result.scene.surface.bounds().low, (Vec3{3, 1.5, -2}));
    EXPECT_EQ(result.scene.surface.bounds().high, (Vec3{11, 16.5, 14}));
    EXPECT_NEAR(result.volume(2), 2 * 5 * 4 * 24, 1e-6);
    EXPECT_SAYS(refusal([&] { result.run({{"crop", Numbers{20, 0, 0, 30, 5, 5}}}); }),
                "from 0 to 14 in x");
    EXPECT_THROW(result.run({{"crop", Numbers{3, 0, 0, 2, 5, 5}}}), UsageError);
    EXPECT_THROW(result.run({{"voxel-size", Numbers{1, 2}}}), UsageError);
}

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

TEST(Labels, SaysWhatItAssumesOrCannotFind) {
    Image image = slabs();
    image.has_spacing = false;
    Extracted result(image);
    EXPECT_EQ(result.found("voxel_size_assumed"), 1U);
    result.run({{"voxel-size", Numbers{2}}});
    EXPECT_EQ(result.found("voxel_size_assumed"), 0U);
    EXPECT_SAYS(refusal([] { Extracted(ball(0)); }), "cell.ext: no voxel has a label");
}

TEST(Extract, RerunReplacesOnlyWhatItMade) {
    Extracted result(slabs());
    result.scene = {.surface = build_surface(make_sphere({50, 0, 0}, 2, 1)),
                    .sources = result.scene.sources};
    result.scene.legend.add(Region{"vesicle", "vesicle"});
    const double vesicle = result.volume(1);
    result.run({});
    EXPECT_FALSE(result.scene.repaired);
    EXPECT_EQ(result.found("labels_renumbered"), 1U);
    EXPECT_EQ(result.scene.legend.regions.size(), 4U);
    result.run({{"labels", Texts{"3"}}});
    EXPECT_EQ(result.scene.legend.regions.size(), 2U);
    EXPECT_NEAR(result.volume(1), vesicle, 1e-9);
    EXPECT_NEAR(result.volume(3), 6 * 42, 1e-6);
}

TEST(Density, NeedsALevelAndGivesItsIsosurface) {
    const Image image = make_image(
        {24, 24, 24}, [](const Vec3& p) { return 20.5 - distance(p, {11.2, 11.5, 11.9}); });
    EXPECT_SAYS(refusal([&] { Extracted{image}; }), "try --level");
    EXPECT_SAYS(refusal([&] { Extracted(image, {{"level", 30.0}}); }), "nothing is above");
    const Extracted result(image, {{"level", 11.5}});
    EXPECT_EQ(result.defects(), "");
    EXPECT_NEAR(result.volume(1) / ball_volume(9), 1, 0.015);
    for (const Vertex v : result.scene.surface.all<1>()) {
        ASSERT_NEAR(distance(result.scene.surface.position(v), {11.2, 11.5, 11.9}), 9, 0.12);
    }
}

TEST(Density, NoiseGivesNoDefect) {
    std::mt19937 random(5);
    const Image noise = make_image({12, 12, 12}, [&](const Vec3&) {
        return random() % 50 == 0 ? NAN : static_cast<float>(random() % 200);
    });
    EXPECT_FALSE(survey(noise).is_labels);
    for (const double level : {20.0, 100.0, 180.0})
        EXPECT_EQ(Extracted(noise, {{"level", level}}).defects(), "");
}

TEST(Density, ManyThinMembranesAreStillLabels) {
    const Image membranes =
        make_image({200, 3, 3}, [](const Vec3& p) { return std::fmod(p.x, 2) * p.x; });
    EXPECT_EQ(survey(membranes).labels.size(), 100U);
    const Image ramp = make_image({200, 3, 3}, [](const Vec3& p) { return std::floor(p.x / 2); });
    EXPECT_FALSE(survey(ramp).is_labels);
}

TEST(Source, SurvivesAsBytesAndRefusesDamage) {
    Image image = random_labels(1, 0.1);
    image.materials[2] = {"ER", Rgb{0, 1, 0}};
    const ContourModel model{{1, 2, 3}, {{.name = "a", .contours = {{{{1, 2, 3}}, {4}}}}}};
    for (const Source& source : {Source{"a", image, "nm"}, Source{"b", model},
                                 Source{"c", Molecule{{{{1, 2, 3}, 2, true}}}}}) {
        const std::string bytes = serialise(source);
        EXPECT_TRUE(deserialise_source(bytes) == source);
        for (std::size_t size = 0; size < bytes.size(); size += 7) {
            EXPECT_THROW(deserialise_source(bytes.substr(0, size)), InputError);
        }
    }
    EXPECT_SAYS(describe(Source{"a", slabs()}), "label 2 (label_2): 210 voxels");
}

}  // namespace
}  // namespace tomomesh
