#include "tomomesh/base/worker.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "tomomesh/base/bytes.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/base/serve.hpp"
#include "tomomesh/base/version.hpp"
#include "tomomesh/platform/process.hpp"

namespace tomomesh {
namespace {

using namespace worker_protocol;

bool is_crash(int signal) {
    return signal == SIGSEGV || signal == SIGABRT || signal == SIGBUS || signal == SIGFPE ||
           signal == SIGILL || signal == SIGTRAP;
}

std::filesystem::path program_of(const Service& service) {
    return service.program.empty() ? platform::own_module().parent_path() / "tomomesh-worker"
                                   : service.program;
}

[[noreturn]] void fail_to_start(const Service& service, std::string_view cause, bool incomplete) {
    throw InternalError(fmt::format(
        "cannot start the worker program {}: {}. {}", program_of(service).string(), cause,
        incomplete ? "The worker belongs to tomomesh: copy the two programs together, or install "
                     "tomomesh again."
                   : "Check the limits on processes, open files and memory."));
}

}  // namespace

Worker::Worker(const Job& job, JobResult& result, const Progress* progress)
    : job_(job), result_(result) {
    result = {};
    try {
        const platform::Child child = platform::spawn(
            {program_of(job.service), std::string(flag), version(), job.service.name});
        pid_ = child.pid;
        socket_ = child.socket;
    } catch (const std::system_error& error) {
        const int code = error.code().value();
        fail_to_start(job.service, error.code().message(),
                      code == ENOENT || code == EACCES || code == ENOEXEC);
    }
    // A failure to send is ignored here, since the worker's exit status will give the cause.
    const Terms terms{job.input.size(), job.seconds, job.bytes, getpid()};
    const auto check = [&] {
        if (progress != nullptr) progress->check();
    };
    try {
        if (platform::send_all(socket_, packed(terms)))
            platform::send_all(socket_, job.input, check);
    } catch (...) {
        end();
        throw;
    }
}

Worker::~Worker() {
    end();
}

void Worker::end() {
    if (!is_over()) {
        kill(pid_, SIGKILL);
        reap();
    }
    close(socket_);
}

double Worker::resident_bytes() const {
    return is_over() ? 0 : platform::resident_bytes(pid_);
}

bool Worker::read(void* bytes, std::size_t count) const {
    for (std::size_t have = 0; have < count;) {
        const ssize_t more = ::read(socket_, static_cast<char*>(bytes) + have, count - have);
        if (more == 0 || (more < 0 && errno != EINTR)) return false;
        if (more > 0) have += static_cast<std::size_t>(more);
    }
    return true;
}

void Worker::finish() {
    while (!is_over()) advance();
}

void Worker::listen(std::list<Worker>& workers) {
    std::vector<pollfd> sockets;
    for (const Worker& worker : workers) sockets.push_back({worker.socket_, POLLIN, 0});
    poll(sockets.data(), sockets.size(), platform::longest_wait_ms);
    auto state = sockets.begin();
    for (Worker& worker : workers) {
        if (state++->revents != 0) worker.advance();
    }
}

void Worker::advance() {
    if (is_over()) return;
    std::array<char, 1 << 16> buffer;
    const ssize_t count = ::read(socket_, buffer.data(), buffer.size());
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
    } else if (WEXITSTATUS(status) == mismatched) {
        fail_to_start(job_.service, "it is of another version", true);
    } else if (WEXITSTATUS(status) == not_loaded) {
        fail_to_start(job_.service, "a library that it needs cannot be loaded", true);
    } else if (WEXITSTATUS(status) == out_of_memory) {
        result_ = {{},
                   fmt::format("needed more than {:.2g} GB of memory", job_.bytes / gigabyte),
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
            workers.emplace_back(jobs[next], results[next], &progress);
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
