#pragma once

#include <chrono>
#include <functional>
#include <limits>
#include <list>
#include <string>
#include <vector>

#include "tomomesh/base/progress.hpp"

namespace tomomesh {

/// Work that may crash, hang or eat all memory, and so runs in a process of its own.
struct Job {
    std::function<std::string()> run;  // sees the memory as it was; only its result comes back
    double seconds = std::numeric_limits<double>::infinity();
    double bytes = std::numeric_limits<double>::infinity();  // beyond what the program uses already
    double weight = 1;                                       // its share of the progress
};

struct JobResult {
    std::string output;
    std::string failure;  // empty, or what went wrong, such as "was killed by signal 9 (Killed)"
    bool out_of_memory = false;
};

/// The process that does one job. It dies with this object, and with the program.
class Worker {
public:
    /// The job and its result must outlive the worker.
    /// @throws InternalError if no process can be started.
    Worker(const Job& job, JobResult& result);
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker();

    const Job& job() const { return job_; }
    bool is_over() const { return pid_ < 0; }

    /// The memory that it and its own workers hold. Pages that they share count once.
    double resident_bytes() const;

    /// Takes in what has arrived from each, waiting a twentieth of a second at most.
    static void listen(std::list<Worker>& workers);

private:
    void advance(bool readable);
    int reap();
    void stop();

    const Job& job_;
    JobResult& result_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    int pid_ = -1;
    int pipe_ = -1;
};

/// Runs the jobs in order, as many at once as there are threads.
/// @throws Cancelled, after stopping them; InternalError if none can be started.
std::vector<JobResult> run_jobs(const std::vector<Job>& jobs, Progress& progress);

}  // namespace tomomesh
