#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/platform/process.hpp"
#include "tomomesh/support/shapes.hpp"
#include "tomomesh/tetra/tet_memory.hpp"

namespace tomomesh::testing {
namespace {

namespace fs = std::filesystem;

double limit_with(const std::map<std::string, std::string>& files) {
    const fs::path root =
        fs::temp_directory_path() / ("tomomesh-groups-" + std::to_string(getpid()));
    for (const auto& [name, text] : files) {
        fs::create_directories((root / name).parent_path());
        std::ofstream(root / name) << text << '\n';
    }
    const double limit = platform::cgroup_memory_limit(root);
    fs::remove_all(root);
    return limit;
}

TEST(MemoryLimit, IsTheLowestOfTheNestedGroups) {
    EXPECT_EQ(limit_with({{"proc/self/cgroup", "0::/slurm/job:7/step"},
                          {"sys/fs/cgroup/slurm/memory.max", "9000"},
                          {"sys/fs/cgroup/slurm/job:7/memory.max", "4000"},
                          {"sys/fs/cgroup/slurm/job:7/step/memory.max", "max"},
                          {"sys/fs/cgroup/slurm/job:8/memory.max", "1000"}}),
              4000);
    EXPECT_EQ(limit_with({{"proc/self/cgroup", "5:cpu:/other\n4:hugetlb,memory:/slurm/job\n0::/"},
                          {"sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000"},
                          {"sys/fs/cgroup/memory/slurm/job/memory.limit_in_bytes", "3000"}}),
              3000);
}

TEST(MemoryLimit, IsFoundInAContainerThatHidesTheGroupsAboveIt) {
    EXPECT_EQ(
        limit_with({{"proc/self/cgroup", "0::/docker/abc"}, {"sys/fs/cgroup/memory.max", "2000"}}),
        2000);
    EXPECT_EQ(limit_with({{"proc/self/cgroup", "0::/"}}), Box::infinity);
}

TEST(Mesh, RefusesASizeThatCannotFitBeforeItRemeshes) {
    // Twice the memory in tetrahedra, on walls that would fit many times over.
    const double edge_length = std::cbrt(8 * tetra::bytes_per_tet / (2 * usable_memory()));
    Scene scene = scene_of({unit_cube({})});
    Progress progress([&](const std::string& stage, double) {
        if (stage == "Remeshing") progress.cancel();
    });
    try {
        operations::run_operation(operations::find_operation("mesh"), scene, {},
                                  {{{"edge-length", edge_length}}}, progress);
        FAIL();
    } catch (const InputError& error) {
        EXPECT_TRUE(std::string(error.what()).starts_with("a mesh of about ")) << error.what();
    }
}

TEST(Legend, GivesAHundredThousandRegionsAMarkerEach) {
    constexpr RegionId count = 100'000;
    Legend legend;
    TriangleList list;
    for (RegionId id = 1; id <= count; ++id) {
        legend.regions[id].name = "label_" + std::to_string(id % (count / 2));
        const Vec3 p{1.0 * id, 0, 0};
        list.add({list.add_point(p), list.add_point(p + Vec3{0, 1, 0}),
                  list.add_point(p + Vec3{0, 0, 1})},
                 {outside, id});
    }
    Surface surface = build_surface(list);
    mark_walls(surface, legend);
    std::set<std::string> names;
    for (const auto& row : legend.markers) names.insert(row.second.name);
    EXPECT_EQ(std::ssize(names), count);
    EXPECT_EQ(legend.marker_name(1), "label_1_outside");
    EXPECT_EQ(legend.marker_name(50'001), "label_1_outside_50001");
}

}  // namespace
}  // namespace tomomesh::testing
