#include <gtest/gtest.h>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/repair/weld.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

struct Repaired {
    Scene scene;
    Report report;
    TriangleList list;
    std::map<RegionId, double> volumes;

    double area(const std::string& marker) const {
        return area_of(list, scene.legend.find_marker(marker));
    }
};

Repaired repaired(const std::vector<TriangleList>& objects,
                  std::map<std::string, Value> values = {}) {
    Repaired result{scene_of(objects), {}, {}, {}};
    result.report = run("repair", result.scene, std::move(values));
    result.list = flatten(result.scene.surface);
    result.volumes = enclosed_volumes(result.list);
    EXPECT_EQ(count_crossings(result.list), 0U);
    EXPECT_EQ(area_of(result.list, unmarked), 0);
    return result;
}

double volume_of(const TriangleList& list) {
    return enclosed_volumes(list).at(1);
}

TriangleList together(TriangleList a, const TriangleList& b) {
    a.append(b);
    return a;
}

TriangleList tilted(TriangleList list) {
    const Vec3 a = normalized({1, 2, 3});
    const Vec3 b = perpendicular(a);
    for (Vec3& p : list.points) p = p.x * a + p.y * b + p.z * cross(a, b) + Vec3{100, 0, 0};
    return list;
}

/// The area of a tube's regular cross-section.
double polygon_area(double radius, int sides) {
    return sides * radius * radius * std::sin(2 * std::numbers::pi / sides) / 2;
}

TEST(Repair, LeavesSoundShellsAsTheyAreAndNestsThem) {
    const std::vector objects{make_sphere({}, 0.999, 2), make_sphere({}, 1, 2),
                              make_sphere({3, 0, 0}, 1, 1)};
    const Repaired r = repaired(objects);
    EXPECT_TRUE(r.report.findings.empty());
    EXPECT_EQ(r.list.points, flatten(scene_of(objects).surface).points);
    EXPECT_NEAR(r.volumes.at(2), volume_of(objects[1]) - volume_of(objects[0]), 1e-12);
    EXPECT_GT(r.area("a_b"), 0);
    EXPECT_GT(r.area("c_outside"), 0);
}

TEST(Repair, WeldsAndOrientsASoup) {
    Random random(1);
    const TriangleList cube = unit_cube({}, 2);
    TriangleList soup;
    for (std::size_t i = 0; i < cube.size() + 3; ++i) {
        TrianglePoints p = cube.points_of(i % cube.size());
        if (random.chance(0.5)) std::swap(p[0], p[1]);
        soup.add({soup.add_point(p[0] + random.vector(1e-7)), soup.add_point(p[1]),
                  soup.add_point(p[2])},
                 {});
    }
    const Repaired r = repaired({soup});
    EXPECT_EQ(r.list.size(), cube.size());
    EXPECT_NEAR(r.volumes.at(1), 1, 1e-6);
}

TEST(Repair, CapsFlatCutsFlatAndGivesEachCapAMarker) {
    const Repaired r = repaired({make_tube(1, 3, 16, 6)});
    EXPECT_NEAR(r.volumes.at(1), 3 * polygon_area(1, 16), 1e-12);
    EXPECT_EQ(count_of(r.report, "hole_capped"), 2U);
    EXPECT_EQ(r.scene.legend.markers.size(), 3U);
}

TEST(Repair, CapsNestedRimsInATiltedPlaneWithOneWall) {
    const Repaired r = repaired({tilted(make_tube(1, 3, 16, 6)), tilted(make_tube(0.5, 3, 16, 6))});
    ASSERT_EQ(r.volumes.size(), 2U);
    EXPECT_NEAR(r.volumes.at(1), 3 * (polygon_area(1, 16) - polygon_area(0.5, 16)), 1e-9);
    EXPECT_EQ(count_of(r.report, "overlap_resolved"), 0U);
}

TEST(Repair, GivesTheOverlapToTheSmallerBodyAndReportsIt) {
    const Repaired r = repaired({make_box({{}, {2, 2, 2}}, 1), unit_cube({1.5, 1.5, 1.5})});
    EXPECT_NEAR(r.volumes.at(1), 8 - 0.125, 1e-12);
    EXPECT_NEAR(r.volumes.at(2), 1, 1e-12);
    EXPECT_NEAR(r.area("a_b"), 0.75, 1e-12);
    ASSERT_EQ(count_of(r.report, "overlap_resolved"), 1U);
    EXPECT_NEAR(r.report.volumes[0].before, 8, 1e-12);
    EXPECT_NEAR(r.report.volumes[0].after, 7.875, 1e-12);
}

TEST(Repair, StoresTheWallOfAbuttingBodiesOnce) {
    EXPECT_NEAR(repaired({unit_cube({}, 2), unit_cube({1, 0, 0}, 3)}).area("a_b"), 1, 1e-12);
    const Repaired rounded =
        repaired({tilted(unit_cube({}, 4)), tilted(unit_cube({1, 0.25, 0}, 3))});
    EXPECT_NEAR(rounded.area("a_b"), 0.75, 0.01);
    EXPECT_NEAR(rounded.volumes.at(1), 1, 0.002);
}

TEST(Repair, FindsTheCompartmentsOfOneObjectWithAnInnerWall) {
    TriangleList two = together(unit_cube({}), unit_cube({1, 0, 0}));
    weld_equal_points(two);
    const Repaired r = repaired({two});
    ASSERT_EQ(r.volumes.size(), 2U);
    EXPECT_NEAR(r.area("a_a_2"), 1, 1e-12);
}

TEST(Repair, DropsTheCopyOfAnOpenShell) {
    const TriangleList tube = make_tube(1, 3, 16, 6);
    EXPECT_NEAR(repaired({together(tube, tube)}).volumes.at(1), 3 * polygon_area(1, 16), 1e-12);
    const Repaired r = repaired({tube, tube});
    EXPECT_EQ(r.volumes.size(), 1U);
    EXPECT_EQ(count_of(r.report, "body_dropped"), 1U);
}

TEST(Repair, DropsAFinAndASpeckAndSaysSo) {
    TriangleList sphere = together(make_sphere({}, 1, 2), make_sphere({2, 0, 0}, 1e-3, 0));
    sphere.add({sphere.triangles[0][0], sphere.triangles[0][1],
                sphere.add_point(1.3 * sphere.points_of(0)[0])},
               {});
    const Repaired r = repaired({sphere});
    EXPECT_EQ(r.list.size(), 320U);
    EXPECT_EQ(count_of(r.report, "fin_dropped"), 1U);
    EXPECT_EQ(count_of(r.report, "speck_dropped"), 1U);
}

TEST(Repair, JudgesEachObjectByItsOwnScale) {
    const TriangleList cell = make_sphere({}, 5000, 2);
    const TriangleList vesicle = make_sphere({1000, 0, 0}, 10, 2);
    const TriangleList crude = make_sphere({0, 1000, 0}, 10, 0);
    const Repaired r = repaired({cell, vesicle, crude});
    EXPECT_TRUE(r.report.findings.empty());
    EXPECT_NEAR(r.volumes.at(2) / volume_of(vesicle), 1, 1e-6);
    EXPECT_NEAR(r.volumes.at(3) / volume_of(crude), 1, 1e-6);
    // In a file without objects, it is the number of its triangles that tells it from a speck.
    EXPECT_NEAR(repaired({together(cell, vesicle)}).volumes.at(2) / volume_of(vesicle), 1, 1e-6);
}

TEST(Repair, CutsAndCapsSmallObjectsAsItWouldWithoutTheLargeOne) {
    const std::vector small{make_sphere({}, 1, 2), make_sphere({1.1, 0.2, 0.1}, 0.7, 2),
                            tilted(make_tube(1, 3, 16, 6))};
    std::vector all = small;
    all.push_back(make_sphere({}, 5000, 4));
    const Repaired r = repaired(all);
    for (const auto& [id, volume] : repaired(small).volumes)
        EXPECT_NEAR(r.volumes.at(id) / volume, 1, 0.002);
    EXPECT_EQ(r.scene.legend.markers.at(r.scene.legend.find_marker("c_cap")).kind, MarkerKind::cap);
}

TEST(Repair, LeavesASmallObjectItsShapeInTheMesh) {
    const TriangleList ring = make_torus(20, 5, 40, 12);
    Scene scene = scene_of({make_sphere({}, 5000, 3), ring});
    run("mesh", scene);
    const MeshFacts facts = check_mesh(scene.volume);
    EXPECT_NEAR(facts.volumes.at(2) / volume_of(ring), 1, 0.01);
    EXPECT_GT(facts.min_dihedral, 15);
    EXPECT_LT(furthest_point(ring, flatten(scene.surface)), 1);
}

TEST(Repair, LeavesADockedVesicleItsVolumeInTheMesh) {
    const TriangleList cell = make_sphere({}, 2000, 3);
    const TriangleList vesicle = make_sphere(0.995 * cell.points[0], 20, 2);
    Scene scene = scene_of({cell, vesicle});
    run("mesh", scene);
    EXPECT_NEAR(measure_regions(scene.volume).at(2).volume / volume_of(vesicle), 1, 0.01);
}

/// A square across the unit cube at this height, which stops `gap` short of each side.
TriangleList septum(double height, double gap) {
    TriangleList square = make_square(height, 3);
    for (Vec3& p : square.points) p = {gap + (1 - 2 * gap) * p.x, gap + (1 - 2 * gap) * p.y, p.z};
    return square;
}

TEST(Repair, LetsASeptumDivideTheCellIfItAllButReachesTheWall) {
    for (const double gap : {0.02, 0.0, -0.1}) {
        SCOPED_TRACE(gap);
        const Repaired r = repaired({tilted(unit_cube({}, 4)), tilted(septum(0.3, gap))});
        ASSERT_EQ(r.volumes.size(), 2U);
        EXPECT_NEAR(r.volumes.at(1), 0.7, 1e-3);
        EXPECT_NEAR(r.volumes.at(2), 0.3, 1e-3);
        EXPECT_NEAR(r.area("a_a_2"), 1, 1e-3);
        EXPECT_EQ(count_of(r.report, "body_divided"), 1U);
    }
}

TEST(Repair, LeavesNoFlapOfASeptumInTheBodyRoundTheCell) {
    const Repaired r = repaired({unit_cube({}, 4), septum(0.3, 0.02), septum(0.6, 0.01),
                                 make_box({{-1, -1, -1}, {2, 2, 2}}, 8)});
    EXPECT_EQ(r.volumes.size(), 4U);
    EXPECT_EQ(count_of(r.report, "septum_extended"), 2U);
    for (const Wall& wall : r.list.walls) ASSERT_NE(wall.front, wall.back);
}

TEST(Repair, LeavesASheetWithARealOpeningAsItIs) {
    TriangleList half = septum(0.3, 0.02);
    for (Vec3& p : half.points) p.x = 0.02 + 0.6 * (p.x - 0.02);
    for (const TriangleList& sheet : {septum(0.3, 0.1), half}) {
        const Repaired r = repaired({unit_cube({}, 4), sheet});
        EXPECT_EQ(r.volumes.size(), 1U);
        EXPECT_TRUE(r.report.findings.empty());
    }
    EXPECT_EQ(repaired({unit_cube({}, 4), septum(0.3, 0.02)}, {{"open", std::string("sheet")}})
                  .volumes.size(),
              1U);
}

TEST(Repair, MergesTheListedObjectsIntoOneBody) {
    using Texts = std::vector<std::string>;
    TriangleList inverted = unit_cube({0.5, 0.5, 0.5}, 2);
    for (TriangleIndices& t : inverted.triangles) std::swap(t[0], t[1]);
    const std::vector objects{unit_cube({}), inverted,
                              make_box({{-0.25, 0.25, 0.25}, {0.25, 0.75, 0.75}}, 1)};
    const Repaired all = repaired(objects, {{"merge", Texts{"all"}}});
    ASSERT_EQ(all.volumes.size(), 1U);
    EXPECT_NEAR(all.volumes.at(1), 2 - 0.125 + 0.0625, 1e-12);
    EXPECT_EQ(euler_by_marker(all.list), (std::map<MarkerId, int>{{1, 2}}));
    EXPECT_EQ(count_of(all.report, "body_dropped"), 0U);

    const Repaired two = repaired(objects, {{"merge", Texts{"b,a"}}});
    EXPECT_NEAR(two.volumes.at(two.scene.legend.find_region("b")), 2 - 0.125 - 0.0625, 1e-12);
    EXPECT_NEAR(two.volumes.at(two.scene.legend.find_region("c")), 0.125, 1e-12);
    EXPECT_THROW(repaired(objects, {{"merge", Texts{"a,nucleus"}}}), InputError);

    Scene again = two.scene;
    run("repair", again, {{"merge", Texts{"all"}}});
    EXPECT_NEAR(enclosed_volumes(flatten(again.surface)).begin()->second, all.volumes.at(1), 1e-12);
}

TEST(Repair, DrawsPinchesApart) {
    for (const Vec3& corner : {Vec3{1, 1, 0}, Vec3{1, 1, 1}}) {
        const Repaired r = repaired({together(unit_cube({}), unit_cube(corner))});
        EXPECT_EQ(r.list.points.size(), 16U);
        EXPECT_NEAR(r.volumes.at(2), 1, 0.005);
    }
}

TEST(Repair, ClipsToABoxWhoseSidesAreMarked) {
    const Repaired r =
        repaired({make_tube(1, 3, 16, 6)}, {{"box", std::string("-2,-2,0.7,2,2,2.2")}});
    EXPECT_NEAR(r.volumes.at(1), 1.5 * polygon_area(1, 16), 1e-9);
    EXPECT_NEAR(r.volumes.at(1) + r.volumes.at(2), 24, 1e-9);
    EXPECT_NEAR(r.area("box_zmin"), 16, 1e-9);
    EXPECT_NEAR(r.area("box_xmax"), 6, 1e-9);
}

TEST(Repair, NamesTheOptionsForAnOpenMembrane) {
    try {
        repaired({make_square(0, 4)});
        FAIL();
    } catch (const InputError& error) {
        for (const char* flag : {"--thickness", "--open sheet", "--open cap"})
            EXPECT_NE(std::string(error.what()).find(flag), std::string::npos);
    }
    EXPECT_NEAR(repaired({make_square(0, 4)}, {{"thickness", 0.1}}).volumes.at(1), 0.1, 1e-12);
    const Repaired sheet =
        repaired({make_square(0, 4)},
                 {{"open", std::string("sheet")}, {"box", std::string("-1,-1,-1,0.6,2,1")}});
    EXPECT_EQ(sheet.volumes.size(), 1U);
    EXPECT_NEAR(sheet.area("space_sheet"), 0.6, 1e-9);
}

TEST(Repair, RebuildsFromWindingNumbersAndKeepsMarkers) {
    TriangleList sphere = make_sphere({}, 1, 3);
    for (std::size_t i = 0; i < sphere.size(); ++i)
        sphere.walls[i].marker = centroid(sphere.points_of(i)).z > 0 ? 3 : unmarked;
    const Repaired r = repaired({sphere, make_sphere({}, 0.6, 3)}, {{"rebuild", true}});
    EXPECT_EQ(count_of(r.report, "body_rebuilt"), 2U);
    EXPECT_NEAR((r.volumes.at(1) + r.volumes.at(2)) / volume_of(sphere), 1, 0.01);
    EXPECT_NEAR(r.area("painted_3") / area_of(sphere, 3), 1, 0.05);
}

TEST(Repair, KeepsBodiesAGapApart) {
    for (const auto& objects :
         {std::vector{make_sphere({}, 1, 3), make_sphere({1.6, 0, 0}, 0.8, 3)},
          std::vector{unit_cube({}, 3), unit_cube({1, 0, 0}, 4)},
          std::vector{make_sphere({}, 1, 3), make_sphere({0.28, 0, 0}, 0.7, 3)}}) {
        const Repaired r = repaired(objects, {{"min-gap", 0.1}});
        std::array<TriangleList, 2> shells{r.list, r.list};
        for (const RegionId id : {1, 2}) {
            std::vector<char> own;
            own.reserve(r.list.size());
            for (const Wall& wall : r.list.walls) own.push_back(static_cast<char>(wall.back == id));
            TriangleList& shell = shells[static_cast<std::size_t>(id - 1)];
            shell.keep(own);
            shell = flatten(build_surface(shell));
        }
        for (const Vec3& p : shells[0].points)
            ASSERT_GT(furthest_point({{p}, {}, {}}, shells[1]), 0.0999);
        for (const Vec3& p : shells[1].points)
            ASSERT_GT(furthest_point({{p}, {}, {}}, shells[0]), 0.0999);
        EXPECT_GT(r.volumes.at(2), 0.8 * volume_of(objects[1]));
    }
}

TEST(Repair, RefusesCoordinatesThatLeaveNoDigitsForTheShape) {
    EXPECT_THROW(repaired({make_sphere({}, 1e200, 1)}), InputError);
    EXPECT_THROW(repaired({make_sphere({1e14, 0, 0}, 1, 1)}), InputError);
}

TEST(Repair, DoesNotDependOnTheUnitOrTheOrigin) {
    std::vector objects{make_sphere({}, 1, 2), make_sphere({1.1, 0.2, 0.1}, 0.7, 2)};
    const Repaired plain = repaired(objects);
    for (TriangleList& object : objects) {
        for (Vec3& p : object.points) p = 1e-9 * (p + Vec3{1e5, -1e5, 1e5});
    }
    const Repaired moved = repaired(objects);
    EXPECT_EQ(moved.list.size(), plain.list.size());
    EXPECT_NEAR(moved.volumes.at(1) / 1e-27, plain.volumes.at(1), 1e-6);
}

}  // namespace
}  // namespace tomomesh::testing
