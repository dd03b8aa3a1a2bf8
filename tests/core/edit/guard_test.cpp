#include "tomomesh/edit/guard.hpp"

#include <gtest/gtest.h>

#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

Vertex nearest(const Surface& surface, const Vec3& p) {
    return std::ranges::min(surface.all<1>(), {},
                            [&](Vertex v) { return distance(surface.position(v), p); });
}

TEST(Guard, RefusesAMoveThroughAnotherWallAndSaysWhere) {
    Surface surface = scene_of({make_sphere({}, 1, 2), make_sphere({}, 0.9, 2)}).surface;
    Progress progress;
    edit::Guard guard(surface, edit::Guard::no_tolerance, progress);
    const Vertex v = nearest(surface, {0, 0, 1});
    const Vec3 before = surface.position(v);
    const edit::Verdict verdict = guard.move(v, 0.85 * before);
    EXPECT_EQ(verdict.refusal, edit::Refusal::crossing);
    EXPECT_LT(distance(verdict.position, before), 0.35);
    EXPECT_EQ(surface.position(v), before);
    EXPECT_EQ(guard.move_all({{v, 0.85 * before}}), std::vector<char>{0});
    EXPECT_TRUE(guard.move(v, 0.95 * before));
}

TEST(Guard, RefusesToLeaveTheTolerance) {
    Surface surface = build_surface(make_sphere({}, 1, 2));
    Progress progress;
    edit::Guard guard(surface, 0.05, progress);
    const Vertex v = nearest(surface, {0, 0, 1});
    const Vec3 start = surface.position(v);
    EXPECT_TRUE(guard.move(v, 1.04 * start));
    EXPECT_EQ(guard.move(v, 1.08 * start).refusal, edit::Refusal::tolerance)
        << "small steps must not add up";
}

TEST(Guard, TakesBackTheMovesThatAVetoNames) {
    Surface surface = build_surface(make_sphere({}, 1, 2));
    Progress progress;
    edit::Guard guard(surface, 0.05, progress);
    const Vertex top = nearest(surface, {0, 0, 1});
    const Vertex bottom = nearest(surface, {0, 0, -1});
    const Vertex side = nearest(surface, {1, 0, 0});
    std::vector<edit::Move> moves;
    for (const Vertex v : {top, bottom, side}) moves.push_back({v, 1.02 * surface.position(v)});
    // The bottom is objected to only once the top is back.
    const auto veto = [&] {
        return std::vector{surface.position(top) == moves[0].to ? top : bottom};
    };
    EXPECT_EQ(guard.move_all(moves, veto), (std::vector<char>{0, 0, 1}));
    EXPECT_NEAR(norm(surface.position(bottom)), 1, 1e-12);
}

TEST(Guard, KeepsATetrahedronAndTheCornersOfACube) {
    Progress progress;
    TriangleList list{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {}, {}};
    for (const TriangleIndices& t : {TriangleIndices{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}})
        list.add(t, {outside, 1});
    list.append(make_sphere({23, 0, 0}, 20, 1, 2));  // beside which it is a speck, with no corners
    Surface tetrahedron = build_surface(list);
    EXPECT_EQ(edit::Guard(tetrahedron, edit::Guard::no_tolerance, progress)
                  .may_collapse(nearest(tetrahedron, {}), nearest(tetrahedron, {1, 0, 0}))
                  .refusal,
              edit::Refusal::topology);

    Surface cube = build_surface(unit_cube({}, 4));
    const edit::Guard guard(cube, edit::Guard::no_tolerance, progress);
    const Vertex corner = nearest(cube, {});
    const Vertex on_edge = nearest(cube, {0.25, 0, 0});
    const Vertex on_face = nearest(cube, {0.25, 0.25, 0});
    EXPECT_EQ(guard.may_collapse(corner, on_edge).refusal, edit::Refusal::constraint);
    EXPECT_EQ(guard.may_collapse(on_edge, on_face).refusal, edit::Refusal::constraint);
    EXPECT_TRUE(guard.may_collapse(on_edge, corner));
    EXPECT_TRUE(guard.may_collapse(on_face, on_edge));
}

TEST(Guard, DoesNotLetAWallPassOverASmallPiece) {
    Surface surface =
        scene_of({make_square(0, 4), make_sphere({0.46, 0.48, 0.03}, 0.005, 1)}).surface;
    Progress progress;
    edit::Guard guard(surface, edit::Guard::no_tolerance, progress);
    const Vertex v = nearest(surface, {0.5, 0.5, 0});
    EXPECT_EQ(guard.move(v, {0.5, 0.5, 0.1}).refusal, edit::Refusal::crossing);
    EXPECT_EQ(guard.move_all({{v, {0.5, 0.5, 0.1}}}), std::vector<char>{0});
    EXPECT_TRUE(guard.move(v, {0.5, 0.5, -0.1}));
}

TEST(Guard, DoesNotLetAFlapSwingThroughTheWallThatItHangsOn) {
    TriangleList list = make_square(0, 4);
    const TrianglePoints base = list.points_of(9);
    // At 37 degrees on either side, it is neither folded nor turned over.
    const Vec3 rise{0, 0, 0.5 * area(base) / distance(base[0], base[1])};
    const Vec3 above = centroid(base) + rise;
    const Vec3 below = centroid(base) - rise;
    list.add({list.triangles[9][0], list.triangles[9][1], list.add_point(above)}, {1, 1});
    Surface surface = build_surface(list);
    Progress progress;
    edit::Guard guard(surface, edit::Guard::no_tolerance, progress);
    const Vertex tip = nearest(surface, above);
    EXPECT_EQ(guard.move(tip, below).refusal, edit::Refusal::crossing);
    EXPECT_EQ(guard.move_all({{tip, below}}), std::vector<char>{0});
    EXPECT_TRUE(guard.move(tip, above + rise));
}

TEST(Guard, DoesNotLetATriangleWithNoAreaGrowIntoAFold) {
    // A fan on a tilted plane, whose middle is a hair beyond its first side, as a cut leaves it.
    // The middle's small heights keep it from crossing the wall below that side.
    const auto on_plane = [](double x, double y, double height) {
        return Vec3{x, y, 0.1 * x + 0.3 * y + height};
    };
    TriangleList list;
    const std::uint32_t a = list.add_point(on_plane(-1, 0, 0));
    const std::uint32_t b = list.add_point(on_plane(1, 0, 0));
    const std::uint32_t c = list.add_point(on_plane(0, 2, 0));
    const std::uint32_t below = list.add_point(on_plane(0, -2, 0));
    const Vec3 start = on_plane(0, -1e-10, 1e-15);
    const std::uint32_t middle = list.add_point(start);
    for (const TriangleIndices& t :
         {TriangleIndices{a, b, middle}, {b, c, middle}, {c, a, middle}, {b, a, below}})
        list.add(t, {1, 1});
    Surface surface = build_surface(list);
    Progress progress;
    edit::Guard guard(surface, edit::Guard::no_tolerance, progress);
    const Vertex v = nearest(surface, start);
    const Vec3 folded = on_plane(0, -0.5, 0.001);
    EXPECT_EQ(guard.move_all({{v, folded}}), std::vector<char>{0});
    EXPECT_EQ(guard.move(v, folded).refusal, edit::Refusal::fold);
    EXPECT_TRUE(guard.move(v, on_plane(0, 0.5, 0)));
}

TEST(Guard, KeepsItsPromisesUnderRandomEdits) {
    for (unsigned seed = 0; seed < 3; ++seed) {
        Random random(seed);
        Scene scene = scene_of(
            {make_sphere({}, 1, 2), make_sphere({}, 0.93, 2), make_sphere({1.2, 0.1, 0}, 0.6, 2)});
        run("repair", scene);
        Surface& surface = scene.surface;
        const TriangleList before = flatten(surface);
        constexpr double tolerance = 0.15;
        Progress progress;
        edit::Guard guard(surface, tolerance, progress);
        std::array<int, 4> made{};
        for (int step = 0; step < 6000; ++step) {
            const Edge e = surface.at_index<2>(random.below(surface.index_bound<2>()));
            if (!e) continue;
            const auto [a, b] = surface.vertices(e);
            const Vec3 middle =
                midpoint(surface.position(a), surface.position(b)) + random.vector(0.08);
            Vertex added;
            const std::size_t edit = random.below(4);
            const edit::Verdict verdict = edit == 0   ? guard.move(a, middle)
                                          : edit == 1 ? guard.collapse(a, b, middle)
                                          : edit == 2 ? guard.flip(e)
                                                      : guard.split(e, middle, added);
            made[edit] += verdict ? 1 : 0;
            if (step % 1000 != 0) continue;
            std::vector<edit::Move> moves;
            for (const Vertex v : surface.all<1>())
                moves.push_back({v, surface.position(v) + random.vector(0.03)});
            guard.move_all(moves);
        }
        const TriangleList after = flatten(surface);
        EXPECT_GT(std::ranges::min(made), 50);
        EXPECT_EQ(count_crossings(after), 0U);
        EXPECT_EQ(euler_by_marker(after), euler_by_marker(before));
        EXPECT_EQ(enclosed_volumes(after).size(), 3U);
        EXPECT_LE(furthest_point(before, after), tolerance * 1.000001);
        EXPECT_LE(furthest_point(after, before), tolerance * 1.000001);
    }
}

}  // namespace
}  // namespace tomomesh::testing
