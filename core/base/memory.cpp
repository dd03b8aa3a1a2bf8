#include "tomomesh/base/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>

#include "tomomesh/base/errors.hpp"

namespace tomomesh {

double cgroup_memory_limit(const std::filesystem::path& root) {
    double lowest = std::numeric_limits<double>::infinity();
    // A group that a container hides has no folder, and one without a limit holds "max".
    const auto descend = [&](std::filesystem::path folder, const std::filesystem::path& group,
                             const char* file) {
        for (const std::filesystem::path& part : group) {
            folder /= part.relative_path();
            if (double bytes = 0; std::ifstream(folder / file) >> bytes)
                lowest = std::min(lowest, bytes);
        }
    };
    std::ifstream groups(root / "proc/self/cgroup");
    for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                                 std::getline(groups, controllers, ':') &&
                                                 std::getline(groups, group);) {
        if (controllers.empty()) descend(root / "sys/fs/cgroup", group, "memory.max");
        if (("," + controllers + ",").find(",memory,") != std::string::npos)
            descend(root / "sys/fs/cgroup/memory", group, "memory.limit_in_bytes");
    }
    return lowest;
}

double usable_memory() {
    double bytes =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    rlimit limit{};
    if (getrlimit(RLIMIT_AS, &limit) == 0)
        bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    return std::min(bytes, cgroup_memory_limit());
}

void require_memory(double bytes, const std::string& what, const std::string& advice) {
    const double usable = usable_memory();
    if (bytes <= usable) return;
    throw InputError(
        fmt::format("{} would need about {:.3g} GB of memory, and there are {:.3g} GB. {}", what,
                    bytes / 1e9, usable / 1e9, advice));
}

}  // namespace tomomesh
