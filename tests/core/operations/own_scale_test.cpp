// A body is meshed by its own scale, whatever else the scene holds.

#include <gtest/gtest.h>

#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

TriangleList lobed_ball(Random& random) {
    const double depth = random.between(0.1, 0.25);
    const double waves = random.between(4, 7);
    const Vec3 phase = random.vector(3);
    TriangleList ball = make_sphere({}, 1, 4);
    for (Vec3& p : ball.points) {
        const Vec3 angle = waves * p + phase;
        p = (1 + depth * std::sin(angle.x) * std::sin(angle.y) * std::sin(angle.z)) * p;
    }
    return ball;
}

/// A smooth body about 2 wide, of a kind that goes by the seed.
TriangleList smooth_body(unsigned seed, Random& random) {
    if (seed % 3 == 0) return lobed_ball(random);
    if (seed % 3 == 1) return make_torus(1, random.between(0.08, 0.2), 120, 16);
    TriangleList ellipsoid = make_sphere({}, 1, 3);
    const Vec3 axes{1, random.between(0.5, 1), random.between(0.3, 0.6)};
    for (Vec3& p : ellipsoid.points) p = {axes.x * p.x, axes.y * p.y, axes.z * p.z};
    return ellipsoid;
}

double area_of_first_body(const Surface& surface) {
    double sum = 0;
    for (const Triangle t : surface.all<3>())
        sum += surface.wall(t).back == 1 ? area(surface.points(t)) : 0;
    return sum;
}

double area_after(const std::string& operation, const std::vector<TriangleList>& bodies) {
    Scene scene = scene_of(bodies);
    run(operation, scene);
    return area_of_first_body(scene.surface);
}

TEST(OwnScale, ASmoothBodyKeepsItsAreaAloneAndBesideOthersOfAnySize) {
    for (unsigned seed = 0; seed < 6; ++seed) {
        Random random(seed);
        const TriangleList body = smooth_body(seed, random);
        const double given = area_of(body, unmarked);
        const double alone = area_after("mesh", {body});
        EXPECT_NEAR(alone / given, 1, 0.01) << "seed " << seed;
        for (const double size : {3.0, random.between(5, 100), 300.0}) {
            const Vec3 centre = 4 * size * random.direction();
            const int subdivisions = 2 + static_cast<int>(random.below(4));
            const double beside = area_after("mesh", {body, make_sphere(centre, size, subdivisions),
                                                      make_sphere(-centre, size, 2)});
            EXPECT_NEAR(beside / alone, 1, 0.005) << "seed " << seed << ", size " << size;
            EXPECT_NEAR(beside / given, 1, 0.01) << "seed " << seed << ", size " << size;
        }
    }
}

TEST(OwnScale, SingleStepsTreatATubeAlikeBesideALargeBall) {
    const TriangleList tube = make_torus(1, 0.1, 120, 12);
    for (const char* step :
         {"coarsen-dense", "coarsen-flat", "smooth", "normal-smooth", "remesh"}) {
        EXPECT_NEAR(
            area_after(step, {tube, make_sphere({100, 0, 0}, 30, 4)}) / area_after(step, {tube}), 1,
            0.005)
            << step;
    }
}

TEST(OwnScale, DecimationDoesNotTakeTheSmallerOfTwoLikeBodiesFirst) {
    const TriangleList ball = make_sphere({}, 1, 3);
    EXPECT_NEAR(
        area_after("decimate", {ball, make_sphere({100, 0, 0}, 30, 3)}) / area_of(ball, unmarked),
        1, 0.01);
}

TEST(OwnScale, ASmallPolyhedronKeepsItsEdges) {
    TriangleList corner{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {}, {}};
    for (const TriangleIndices& t : {TriangleIndices{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}})
        corner.add(t, {outside, 1});
    EXPECT_NEAR(area_after("mesh", {corner, make_sphere({100, 0, 0}, 10, 3)}),
                (3 + std::numbers::sqrt3) / 2, 1e-6);
}

}  // namespace
}  // namespace tomomesh::testing
