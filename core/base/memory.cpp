#include "tomomesh/base/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <atomic>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/platform/process.hpp"

namespace tomomesh {

namespace {

std::atomic<double> given_limit = 0;

}  // namespace

void limit_memory(double bytes) {
    given_limit = bytes;
}

double usable_memory() {
    double bytes =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    rlimit limit{};
    if (getrlimit(RLIMIT_AS, &limit) == 0)
        bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    if (given_limit > 0) bytes = std::min(bytes, given_limit.load());
    return std::min(bytes, platform::cgroup_memory_limit());
}

void release_free_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void require_memory(double bytes, const std::string& what, const std::string& advice) {
    const double usable = usable_memory();
    if (bytes <= usable) return;
    throw TooLarge(fmt::format(
        "{} would need about {:.3g} GB of memory, and {} {:.3g} GB. {}", what, bytes / gigabyte,
        usable == given_limit ? "--memory allows" : "there are", usable / gigabyte, advice));
}

}  // namespace tomomesh
