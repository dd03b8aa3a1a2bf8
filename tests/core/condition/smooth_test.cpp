#include <gtest/gtest.h>

#include "tomomesh/analysis/quality.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

TEST(Smooth, RaisesTheAnglesOfARoughSphereAndFlattensItsBumps) {
    Random random(1);
    Scene scene = scene_of({roughened(make_sphere({}, 1, 3), 0.04, random)});
    const auto roughness = [&] {
        double sum = 0;
        for (const VertexData& v : scene.surface.all_data<1>())
            sum += std::pow(norm(v.position) - 1, 2);
        return sum;
    };
    const double angle = analysis::measure_quality(scene.surface).smallest;
    run("smooth", scene);
    EXPECT_GT(analysis::measure_quality(scene.surface).smallest, angle + 10);
    const double before = roughness();
    run("normal-smooth", scene, {{"max-iter", std::int64_t{2}}});
    EXPECT_LT(roughness(), 0.7 * before);
}

TEST(Smooth, MovesOnlyWhatIsSelected) {
    Random random(1);
    Scene scene = scene_of({roughened(make_sphere({}, 1, 2), 0.05, random)});
    const Surface before = scene.surface;
    Selection selection;
    for (const Vertex v : before.all<1>()) {
        if (before.position(v).z > 0) selection.surface.insert(v);
    }
    Progress progress;
    operations::run_operation(operations::find_operation("smooth"), scene, selection, {}, progress);
    for (const Vertex v : before.all<1>())
        EXPECT_EQ(scene.surface.position(v) != before.position(v), selection.surface.contains(v));
}

}  // namespace
}  // namespace tomomesh::testing
