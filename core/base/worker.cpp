#include "tomomesh/base/worker.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstring>
#include <fstream>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/parallel.hpp"

namespace tomomesh {
namespace {

constexpr int result_pipe = 3;
constexpr int out_of_memory = 75;  // the worker's exit codes
constexpr int failed = 76;
constexpr char end_mark = '.';  // tells a whole result from one that was cut off

void limit_memory(double bytes) {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    rlimit limit{};
    getrlimit(RLIMIT_AS, &limit);
    bytes += pages * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (bytes < static_cast<double>(limit.rlim_cur)) limit.rlim_cur = static_cast<rlim_t>(bytes);
    setrlimit(RLIMIT_AS, &limit);
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
}

/// The kernel ends the process with SIGPROF once it has computed for so long.
void limit_processor_time(double seconds) {
    if (!std::isfinite(seconds)) return;
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPROF);
    sigprocmask(SIG_UNBLOCK, &signals, nullptr);
    itimerval timer{};
    timer.it_value = {static_cast<time_t>(seconds),
                      static_cast<suseconds_t>(1e6 * std::fmod(seconds, 1))};
    setitimer(ITIMER_PROF, &timer, nullptr);
}

bool is_crash(int signal) {
    return signal == SIGSEGV || signal == SIGABRT || signal == SIGBUS || signal == SIGFPE ||
           signal == SIGILL || signal == SIGTRAP;
}

/// Leaves through _exit, so that nothing of the parent's is flushed or destroyed twice.
[[noreturn]] void work(const Job& job, int pipe, pid_t parent) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(failed);
    std::signal(SIGINT, SIG_IGN);  // the parent hears it too, and decides
    for (const int signal : {SIGTERM, SIGSEGV, SIGABRT, SIGPROF}) std::signal(signal, SIG_DFL);
    dup2(pipe, result_pipe);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    closefrom(result_pipe + 1);
    try {
        limit_memory(job.bytes);
        limit_processor_time(job.seconds);
        const std::string output = job.run() + end_mark;
        for (std::size_t sent = 0; sent < output.size();) {
            const ssize_t count = write(result_pipe, output.data() + sent, output.size() - sent);
            if (count < 0 && errno != EINTR) _exit(failed);
            if (count > 0) sent += static_cast<std::size_t>(count);
        }
    } catch (const std::bad_alloc&) {
        _exit(out_of_memory);
    } catch (...) {
        _exit(failed);
    }
    _exit(0);
}

double resident_bytes_of(pid_t pid) {
    double bytes = 0;
    std::ifstream totals(fmt::format("/proc/{}/smaps_rollup", pid));
    for (std::string word; totals >> word;) {
        if (word == "Pss:" && totals >> bytes) break;
    }
    bytes *= 1024;
    std::ifstream children(fmt::format("/proc/{0}/task/{0}/children", pid));
    for (pid_t child = 0; children >> child;) bytes += resident_bytes_of(child);
    return bytes;
}

}  // namespace

Worker::Worker(const Job& job, JobResult& result) : job_(job), result_(result) {
    result = {};
    std::array<int, 2> ends{-1, -1};
    const pid_t parent = getpid();
    if (pipe2(ends.data(), O_CLOEXEC) == 0) pid_ = fork();
    if (pid_ == 0) work(job, ends[1], parent);
    const int error = errno;
    close(ends[1]);
    pipe_ = ends[0];
    if (pid_ > 0) return;
    close(pipe_);
    throw InternalError(fmt::format("cannot start a worker process: {}", std::strerror(error)));
}

Worker::~Worker() {
    if (!is_over()) {
        kill(pid_, SIGKILL);
        reap();
    }
    close(pipe_);
}

double Worker::resident_bytes() const {
    return is_over() ? 0 : resident_bytes_of(pid_);
}

void Worker::listen(std::list<Worker>& workers) {
    std::vector<pollfd> pipes;
    for (const Worker& worker : workers) pipes.push_back({worker.pipe_, POLLIN, 0});
    poll(pipes.data(), pipes.size(), 50);
    auto state = pipes.begin();
    for (Worker& worker : workers) {
        if (state++->revents != 0) worker.advance();
    }
}

void Worker::advance() {
    if (is_over()) return;
    std::array<char, 1 << 16> buffer;
    const ssize_t count = read(pipe_, buffer.data(), buffer.size());
    if (count > 0) result_.output.append(buffer.data(), static_cast<std::size_t>(count));
    if (count > 0 || (count < 0 && errno == EINTR)) return;
    const int status = reap();
    const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (signal == SIGPROF) {
        result_ = {{},
                   fmt::format("was stopped after {:.3g} s of processor time", job_.seconds),
                   JobEnd::out_of_time};
    } else if (signal != 0) {
        result_ = {{},
                   fmt::format("was killed by signal {} ({})", signal, strsignal(signal)),
                   is_crash(signal) ? JobEnd::crashed : JobEnd::killed};
    } else if (WEXITSTATUS(status) == out_of_memory) {
        result_ = {{},
                   fmt::format("needed more than {:.2g} GB of memory", job_.bytes / 1e9),
                   JobEnd::out_of_memory};
    } else if (WEXITSTATUS(status) != 0 || !result_.output.ends_with(end_mark)) {
        result_ = {{}, "ended without a result", JobEnd::crashed};
    } else {
        result_.output.pop_back();
    }
}

int Worker::reap() {
    int status = 0;
    while (waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
    }
    pid_ = -1;
    return status;
}

std::vector<JobResult> run_jobs(const std::vector<Job>& jobs, Progress& progress) {
    std::vector<JobResult> results(jobs.size());
    double total = 0;
    for (const Job& job : jobs) total += job.weight;
    double done = 0;
    std::list<Worker> workers;
    for (std::size_t next = 0; next < jobs.size() || !workers.empty();) {
        for (; next < jobs.size() && std::ssize(workers) < thread_count(); ++next)
            workers.emplace_back(jobs[next], results[next]);
        Worker::listen(workers);
        workers.remove_if([&](const Worker& worker) {
            if (worker.is_over()) done += worker.job().weight;
            return worker.is_over();
        });
        progress.update(done / total);
    }
    return results;
}

}  // namespace tomomesh
