#include <gtest/gtest.h>

#include "repaired.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/repair/cut/rebuild.hpp"

namespace tomomesh::testing {
namespace {

TEST(Rebuild, RebuildsFromWindingNumbersAndKeepsMarkers) {
    TriangleList sphere = make_sphere({}, 1, 3);
    for (std::size_t i = 0; i < sphere.size(); ++i)
        sphere.walls[i].marker = centroid(sphere.points_of(i)).z > 0 ? 3 : unmarked;
    const Repaired r = repaired({sphere, make_sphere({}, 0.6, 3)}, {{"rebuild", true}});
    EXPECT_EQ(count_of(r.report, "body_rebuilt"), 2U);
    EXPECT_NEAR((r.volumes.at(1) + r.volumes.at(2)) / volume_of(sphere), 1, 0.01);
    EXPECT_NEAR(r.area("painted_3") / area_of(sphere, 3), 1, 0.05);
}

TEST(Rebuild, FailsRatherThanLoseAThinPartUnasked) {
    TriangleList spiked = make_sphere({}, 1, 4);
    const auto rebuild = [&](double most_loss) {
        repair::Bodies bodies{spiked};
        bodies.add({.object = 1});
        std::vector<Finding> findings;
        Progress progress;
        repair::rebuild(bodies, {}, 0.2, most_loss, {}, findings, progress);
        return findings.at(0).distance;
    };
    EXPECT_LT(rebuild(0.3), 0.2);
    spiked.points[0] = 3 * spiked.points[0];
    EXPECT_THROW(rebuild(0.3), InputError);
    EXPECT_GT(rebuild(Box::infinity), 1);
}

}  // namespace
}  // namespace tomomesh::testing
