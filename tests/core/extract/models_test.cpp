#include "checks.hpp"

namespace tomomesh {
namespace {

Contour circle(const Vec3& centre, double radius) {
    Contour contour;
    for (int i = 0; i < 90; ++i) {
        contour.points.push_back(centre +
                                 radius * Vec3{std::cos(i * pi / 45), std::sin(i * pi / 45), 0});
    }
    return contour;
}

/// An upright tube on these sections.
ContourObject tube(double x, double radius, int first, int last, int step = 1) {
    ContourObject object{.name = "tube"};
    for (int z = first; z <= last; z += step)
        object.contours.push_back(circle({x, 0, 1.0 * z}, radius));
    return object;
}

ContourObject both(ContourObject a, const ContourObject& b) {
    a.contours.insert(a.contours.end(), b.contours.begin(), b.contours.end());
    return a;
}

Extracted build(std::vector<ContourObject> objects, const Vec3& spacing = {1, 1, 1}) {
    return Extracted(ContourModel{spacing, std::move(objects)});
}

TEST(Contours, EachSectionCountsWithItsThickness) {
    const Extracted result = build({tube(0, 10, 3, 8)}, {2, 2, 7});
    EXPECT_TRUE(result.scene.repaired);
    EXPECT_EQ(result.defects(), "");
    EXPECT_NEAR(result.volume(1) / (pi * 400 * 42), 1, 0.015);
    EXPECT_NEAR(result.scene.surface.bounds().centre().z, 5.5 * 7, 0.1);
}

TEST(Contours, SkippedSectionsAreBridgedWithoutAWaist) {
    ContourObject slanting{.name = "slanting"};
    for (const double z : {0, 5, 10, 20, 25}) slanting.contours.push_back(circle({z, 0, z}, 8));
    const Extracted result = build({slanting});
    EXPECT_EQ(result.betti(1), (Betti{1, 0, 1}));
    EXPECT_NEAR(result.volume(1) / (pi * 64 * 26), 1, 0.015);
    EXPECT_EQ(build({both(tube(0, 8, 0, 5), tube(0, 8, 30, 35))}).betti(1)[0], 2U);
}

TEST(Contours, BranchesAndHoles) {
    const ContourObject legs = both(tube(-7, 4, 6, 12), tube(7, 4, 6, 12));
    EXPECT_EQ(build({both(tube(0, 13, 0, 5), legs)}).betti(1), (Betti{1, 0, 1}));
    const Extracted pipe = build({both(tube(0, 15, 0, 9), tube(1, 8, 0, 9))});
    EXPECT_EQ(pipe.betti(1), (Betti{1, 2, 1}));
    EXPECT_NEAR(pipe.volume(1) / (pi * (225 - 64) * 10), 1, 0.02);
    EXPECT_NEAR(build({both(tube(0, 15, 0, 9), tube(0, 15, 0, 9))}).volume(1) / (pi * 2250), 1,
                0.015);
}

TEST(Contours, TheSmallerObjectOwnsAnOverlap) {
    Extracted result = build({tube(0, 8, 4, 9), tube(0, 16, 0, 13)});
    EXPECT_EQ(result.defects(), "");
    EXPECT_NEAR(result.volume(1) / (pi * 64 * 6), 1, 0.02);
    EXPECT_NEAR(result.volume(2) / (pi * (256 * 14 - 64 * 6)), 1, 0.02);
    result.run({{"labels", std::vector<std::string>{"2"}}});
    EXPECT_NEAR(result.volume(2) / (pi * 256 * 14), 1, 0.02);
}

TEST(Contours, SectionsMayBeStackedAlongY) {
    ContourObject object = tube(30, 10, 100, 104);
    for (Contour& contour : object.contours) {
        for (Vec3& p : contour.points) std::swap(p.y, p.z);
    }
    const Extracted result = build({object});
    EXPECT_NEAR(result.volume(1) / (pi * 500), 1, 0.02);
    EXPECT_LT(distance(result.scene.surface.bounds().centre(), {30, 102, 0}), 0.3);
}

TEST(Contours, OpenContoursMakeSheetsWhicheverWayTheyRun) {
    const ContourObject sheet{.name = "sheet",
                              .kind = ContourKind::open,
                              .contours = {{{{0, 0, 0}, {4, 0, 0}, {10, 0, 0}}},
                                           {{{10, 0, 1}, {0, 0, 1}}},
                                           {{{0, 0, 3}, {3, 0, 3}, {6, 0, 3}, {10, 0, 3}}},
                                           {{{90, 50, 3}, {99, 50, 3}}}}};
    const Extracted result = build({sheet}, {1, 1, 2});
    EXPECT_FALSE(result.scene.repaired);
    EXPECT_NEAR(result.area(1), 60, 1e-9);
    EXPECT_EQ(result.defects(), "hole ");
    EXPECT_EQ(result.found("contours_left_out"), 1U);
}

TEST(Contours, ScatteredPointsBecomeSpheres) {
    const ContourObject points{.name = "vesicles",
                               .kind = ContourKind::scattered,
                               .radius = 2,
                               .contours = {{{{0, 0, 0}, {20, 0, 0}, {40, 0, 0}}, {3, -1, 0}}}};
    const Extracted result = build({points}, {2, 2, 5});
    EXPECT_NEAR(result.volume(1), ball_volume(6) + ball_volume(4), 1e-6);
    EXPECT_EQ(result.found("contours_left_out"), 1U);
    EXPECT_SAYS(refusal([] { build({{.name = "dot", .contours = {{{{1, 2, 3}}}}}}); }),
                "no object makes a surface");
}

TEST(Contours, AStoredMeshIsUsedUnlessRebuilt) {
    ContourObject object = tube(0, 10, 0, 4);
    object.mesh_points = {{0, 0, 0}, {6, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    object.mesh_triangles = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
    Extracted result = build({object}, {1, 1, 3});
    EXPECT_NEAR(result.volume(1), 3, 1e-12);
    result.run({{"from-contours", true}});
    EXPECT_NEAR(result.volume(1) / (pi * 1500), 1, 0.02);
}

TEST(Molecule, ALoneAtomGivesTheSphereOfTheFormula) {
    const Molecule molecule{{{{1, 2, 3}, 1.8}, {{30, 2, 3}, 1.8, true}}};
    Extracted result(molecule, {{"resolution", 0.15}});
    EXPECT_EQ(result.found("hetero_atoms_left_out"), 1U);
    EXPECT_NEAR(result.volume(1) / ball_volume(std::sqrt(std::log(0.44) / -0.2)), 1, 0.015);
    result.run({{"resolution", 0.15}, {"hetero", true}, {"isovalue", 1.0}, {"blobbyness", -1.0}});
    EXPECT_EQ(result.defects(), "");
    EXPECT_NEAR(result.volume(1) / (2 * ball_volume(1.8)), 1, 0.015);
    EXPECT_SAYS(refusal([&] { result.run({{"resolution", 1e-4}}); }), "GB of memory");
}

}  // namespace
}  // namespace tomomesh
