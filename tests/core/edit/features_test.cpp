#include "tomomesh/edit/features.hpp"

#include <gtest/gtest.h>

#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

TEST(Features, VoxelStepsAreNoCreasesButTheEdgesOfABoxAre) {
    Scene sample;
    run("sample", sample);
    const auto creases = [](Surface surface) {
        edit::mark_features(surface, analysis::measure_pieces(surface));
        return std::ranges::count_if(surface.all_data<2>(), &EdgeData::crease);
    };
    EXPECT_EQ(creases(sample.surface), 0);
    EXPECT_EQ(creases(build_surface(unit_cube({}, 5))), 12 * 5);
    EXPECT_EQ(creases(build_surface(make_box({{}, {100, 100, 1}}, 1))), 12);
}

}  // namespace
}  // namespace tomomesh::testing
