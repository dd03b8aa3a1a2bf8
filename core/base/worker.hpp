#pragma once

#include <filesystem>
#include <limits>
#include <list>
#include <string>
#include <vector>

#include "tomomesh/base/progress.hpp"

namespace tomomesh {

/// Something that a worker program does: see serve.hpp.
struct Service {
    std::string name{};
    /// Empty for `tomomesh-worker`, which lies beside the program or library that holds this code.
    std::filesystem::path program{};
};

/// Work that may crash, hang or eat all memory, and so runs in a process of its own.
struct Job {
    Service service{};
    std::string input{};
    /// The limit is on processor time, which does not depend on what else the machine is doing.
    double seconds = std::numeric_limits<double>::infinity();
    double bytes = std::numeric_limits<double>::infinity();  // beyond the program and its input
    double weight = 1;                                       // its share of the progress
};

enum class JobEnd {
    finished,
    crashed,
    out_of_time,
    out_of_memory,
    killed,  // from outside, as by a scheduler or a kernel that is short of memory
};

struct JobResult {
    std::string output;
    std::string failure;  // empty, or what went wrong, such as "was killed by signal 9 (Killed)"
    JobEnd end = JobEnd::finished;
};

/// The process that does one job. The process dies with this object, and with the thread that made
/// the object.
class Worker {
public:
    /// The job and its result must outlive the worker.
    /// @throws InternalError if the program is missing, is of another version or does not start.
    /// A cancel of `progress` ends the wait for the worker to take its input.
    Worker(const Job& job, JobResult& result, const Progress* progress = nullptr);
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker();

    const Job& job() const { return job_; }
    bool is_over() const { return pid_ < 0; }

    /// The memory that the worker and its descendants hold. Shared pages count once.
    double resident_bytes() const;

    /// Waits for the next bytes of the output, which then are no part of the result. Returns
    /// whether all came.
    bool read(void* bytes, std::size_t count) const;

    /// Waits for the end.
    /// @throws as the constructor.
    void finish();

    /// Takes in the output that has arrived from each worker, after a short wait at most.
    /// @throws as the constructor.
    static void listen(std::list<Worker>& workers);

private:
    void advance();
    int reap();
    void end();

    const Job& job_;
    JobResult& result_;
    int pid_ = -1;
    int socket_ = -1;
};

/// Runs the jobs in order, as many at once as there are threads.
/// @throws Cancelled, after stopping them; InternalError if none can be started.
std::vector<JobResult> run_jobs(const std::vector<Job>& jobs, Progress& progress);

}  // namespace tomomesh
