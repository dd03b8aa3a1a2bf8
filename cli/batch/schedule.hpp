#pragma once

#include "tomomesh/base/worker.hpp"

namespace tomomesh::cli {

struct Budget {
    int threads = 1;
    double bytes = 0;
};

/// Runs `job_for(i, threads)` for each i below `count`, side by side, and hands each result to
/// `finished`. Memory cannot be foreseen, so it is measured: when the jobs exceed the budget, the
/// youngest job is stopped and later run alone. A job that exceeds the budget alone fails.
/// @throws Cancelled, after stopping the workers.
void run_within(const Budget& budget, std::size_t count,
                const std::function<Job(std::size_t, int)>& job_for,
                const std::function<void(std::size_t, const JobResult&)>& finished,
                const Progress& progress);

}  // namespace tomomesh::cli
