#include <gtest/gtest.h>

#include "repaired.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/edit/clearance.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::testing {
namespace {

constexpr double promised = edit::Clearance::promised_share;

TriangleList shell_of(TriangleList list, RegionId id) {
    std::vector<char> own;
    own.reserve(list.size());
    for (const Wall& wall : list.walls) own.push_back(static_cast<char>(wall.back == id));
    list.keep(own);
    list.drop_unused_points();
    return list;
}

/// From the corners and the middles of one cell's triangles to another's, by brute force.
double least_distance(const TriangleList& from, const TriangleList& to) {
    std::vector<Vec3> samples = from.points;
    for (std::size_t i = 0; i < from.size(); ++i) samples.push_back(centroid(from.points_of(i)));
    double least = Box::infinity;
    for (const Vec3& p : samples) least = std::min(least, furthest_point({{p}, {}, {}}, to));
    return least;
}

/// `label_at` gets a voxel's centre.
Scene image_scene(const std::array<std::size_t, 3>& size, const Vec3& spacing,
                  const std::function<int(const Vec3&)>& label_at) {
    Image image{{size, {}, {{{spacing.x, 0, 0}, {0, spacing.y, 0}, {0, 0, spacing.z}}}}, {}, true};
    std::vector<std::uint8_t> voxels;
    for (std::size_t n = 0; n < image.grid.count(); ++n) {
        const std::array at{n % size[0], n / size[0] % size[1], n / size[0] / size[1]};
        voxels.push_back(static_cast<std::uint8_t>(
            label_at(image.grid.position({static_cast<double>(at[0]), static_cast<double>(at[1]),
                                          static_cast<double>(at[2])}))));
    }
    image.voxels = voxels;
    Scene scene;
    scene.sources.push_back(std::make_shared<Source>(Source{"cells", image}));
    return scene;
}

TEST(Gap, KeepsBodiesAGapApart) {
    for (const auto& objects :
         {std::vector{make_sphere({}, 1, 3), make_sphere({1.6, 0, 0}, 0.8, 3)},
          std::vector{unit_cube({}, 3), unit_cube({1, 0, 0}, 4)},
          std::vector{make_sphere({}, 1, 3), make_sphere({0.28, 0, 0}, 0.7, 3)}}) {
        const Repaired r = repaired(objects, {{"min-gap", 0.1}});
        EXPECT_GT(least_distance(shell_of(r.list, 1), shell_of(r.list, 2)), promised * 0.1);
        EXPECT_GT(r.volumes.at(2), 0.8 * volume_of(objects[1]));
    }
}

TEST(Gap, LeavesABodyAsItIsThatIsNearNoOther) {
    const TriangleList far = make_sphere({5, 0, 0}, 0.5, 1);
    const Repaired r =
        repaired({unit_cube({}, 3), unit_cube({1, 0, 0}, 3), far}, {{"min-gap", 0.1}});
    EXPECT_EQ(shell_of(r.list, 3).size(), far.size());
    EXPECT_LT(furthest_point(shell_of(r.list, 3), far), 1e-12);
    for (const RegionId id : {1, 2}) EXPECT_NEAR(r.volumes.at(id), 0.95, 0.01);
}

/// A cell of a Voronoi foam keeps the points that are half a gap from each of its planes.
TEST(Gap, GivesRandomFoamsTheirExactVolumes) {
    for (unsigned seed = 0; seed < 4; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const Vec3 spacing = seed % 2 == 0 ? Vec3{1, 1, 1} : Vec3{1, 1.2, 2};
        const double gap = std::array{0.3, 3.0, 1.5, 0.7}.at(seed);
        const Box box{-0.5 * spacing, Vec3{24, 24, 24} - 0.5 * spacing};
        std::vector<Vec3> sites;
        for (const Vec3& corner : {Vec3{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}})
            sites.push_back(box.centre() + 6 * corner + random.vector(3));
        const auto cell_at = [&](const Vec3& p, double margin) {
            const auto own = std::ranges::min_element(
                sites, {}, [&](const Vec3& site) { return distance(p, site); });
            const bool is_clear = std::ranges::all_of(sites, [&](const Vec3& other) {
                return other == *own ||
                       dot(midpoint(*own, other) - p, normalized(other - *own)) >= margin;
            });
            return is_clear ? static_cast<int>(own - sites.begin()) + 1 : 0;
        };
        Scene scene = image_scene({24, seed % 2 == 0 ? 24U : 20U, seed % 2 == 0 ? 24U : 12U},
                                  spacing, [&](const Vec3& p) { return cell_at(p, 0); });
        run("mesh", scene, {{"min-gap", gap}, {"box", std::string("image")}});
        const MeshFacts facts = check_mesh(scene.volume);
        EXPECT_GT(facts.min_dihedral, 25);
        constexpr int samples = 400'000;
        std::map<RegionId, double> exact;
        for (int i = 0; i < samples; ++i)
            exact[cell_at(box.centre() + random.vector(12), gap / 2)] += 24.0 * 24 * 24 / samples;
        const TriangleList walls = flatten(scene.surface);
        double total = 0;
        for (const auto& row : facts.volumes) total += row.second;
        EXPECT_NEAR(total, 24 * 24 * 24, 1e-6);
        for (RegionId id = 1; id <= 4; ++id) {
            EXPECT_NEAR(facts.volumes.at(id) / exact.at(id), 1, 0.03);
            EXPECT_GT(least_distance(shell_of(walls, id), shell_of(walls, id % 4 + 1)),
                      promised * gap);
        }
    }
}

/// Two balls of one cell, on a rod that is thinner than the gap, in a second cell.
TEST(Gap, KeepsANeckAndLetsItsNeighbourGiveWay) {
    Scene scene = image_scene({36, 18, 18}, {1, 1, 1}, [](const Vec3& p) {
        const double from_axis = std::hypot(p.y - 8.5, p.z - 8.5);
        return std::hypot(std::abs(p.x - 17.5) - 14, from_axis) < 7 || from_axis < 1 ? 1 : 2;
    });
    const Report report = run("mesh", scene, {{"min-gap", 3.0}});
    EXPECT_EQ(count_of(report, "neck_kept"), 1U);
    const TriangleList walls = flatten(scene.surface);
    TriangleList cell = shell_of(walls, 1);
    std::ranges::fill(cell.walls, Wall{});
    EXPECT_EQ(euler_by_marker(cell).at(unmarked), 2);
    EXPECT_GT(least_distance(cell, shell_of(walls, 2)), promised * 3);
}

TEST(Gap, FailsIfACellWouldVanish) {
    Scene scene = image_scene({20, 10, 10}, {1, 1, 1},
                              [](const Vec3& p) { return p.x < 9 ? 1 : (p.x < 11 ? 2 : 3); });
    EXPECT_THROW(run("mesh", scene, {{"min-gap", 3.0}}), InputError);
}

TEST(Gap, IsChosenForAShareOfTheBoxAndNumberedAsEmiModelsAre) {
    Scene scene =
        image_scene({20, 10, 10}, {1, 1, 1}, [](const Vec3& p) { return p.x < 8 ? 40 : 7; });
    run("mesh", scene,
        {{"space-share", 0.1}, {"box", std::string("image")}, {"numbering", std::string("emi")}});
    const MeshFacts facts = check_mesh(scene.volume);
    for (const auto& [id, volume] : {std::pair{1, 200}, {2, 1100}, {3, 700}})
        EXPECT_NEAR(facts.volumes.at(id), volume, 3);
    EXPECT_EQ(scene.legend.region_name(3), "label_40");
    const TriangleList walls = flatten(scene.surface);
    for (const auto& [marker, area] :
         {std::pair{2, 100}, {3, 100}, {4, 100}, {5, 100}, {6, 200}, {9, 200}})
        EXPECT_NEAR(area_of(walls, marker), area, 0.5) << marker;
    EXPECT_EQ(scene.legend.markers.size(), 8U);
}

}  // namespace
}  // namespace tomomesh::testing
