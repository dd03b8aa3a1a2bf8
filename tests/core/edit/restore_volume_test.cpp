#include "tomomesh/edit/restore_volume.hpp"

#include <gtest/gtest.h>

#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {
namespace {

TEST(RestoreVolumes, GivesNestedRegionsTheVolumesAskedFor) {
    Scene scene = scene_of({make_sphere({}, 1, 3), make_sphere({0.1, 0, 0}, 0.5, 2)});
    run("repair", scene);
    auto wanted = enclosed_volumes(flatten(scene.surface));
    Progress progress;
    edit::Guard guard(scene.surface, 0.1, progress);
    edit::VolumeRestorer restorer(guard, edit::measure_closed_regions(scene.surface));
    for (const auto& [id, share] : {std::pair{1, -0.02}, {2, 0.05}}) {
        restorer.add(id, share * wanted.at(id));
        wanted.at(id) *= 1 + share;
    }
    restorer.restore(guard, std::vector<char>(scene.surface.index_bound<1>(), 1), 5);
    for (const auto& [id, volume] : enclosed_volumes(flatten(scene.surface)))
        EXPECT_NEAR(volume / wanted.at(id), 1, 1e-3);
}

}  // namespace
}  // namespace tomomesh::testing
