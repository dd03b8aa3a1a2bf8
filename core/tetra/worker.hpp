#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tomomesh/base/progress.hpp"

namespace tomomesh {

/// Work that may crash, hang or eat all memory, and so runs in a process of its own.
struct Job {
    std::function<std::string()> run;  // sees the memory as it was; only its result comes back
    double seconds = 0;
    double bytes = 0;   // beyond what the program uses already
    double weight = 1;  // its share of the progress
};

struct JobResult {
    std::string output;
    std::string failure;  // empty, or what went wrong, such as "was killed by signal 9 (Killed)"
};

/// Runs the jobs in order, as many at once as there are threads. Workers die with this process.
/// @throws Cancelled, after stopping them; InternalError if none can be started.
std::vector<JobResult> run_jobs(const std::vector<Job>& jobs, Progress& progress);

}  // namespace tomomesh
