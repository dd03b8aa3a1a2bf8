#include "tomomesh/base/serve.hpp"

#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include <cerrno>
#include <cmath>

#include "tomomesh/base/version.hpp"
#include "tomomesh/platform/process.hpp"

namespace tomomesh {
namespace {

using namespace worker_protocol;

void limit_memory(double bytes) {
    rlimit limit{};
    getrlimit(RLIMIT_AS, &limit);
    bytes += platform::mapped_bytes();
    if (bytes < static_cast<double>(limit.rlim_cur)) limit.rlim_cur = static_cast<rlim_t>(bytes);
    setrlimit(RLIMIT_AS, &limit);
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
}

/// The kernel ends the process with SIGPROF once it has computed for so long.
void limit_processor_time(double seconds) {
    if (!std::isfinite(seconds)) return;
    itimerval timer{};
    timer.it_value = {static_cast<time_t>(seconds),
                      static_cast<suseconds_t>(1e6 * std::fmod(seconds, 1))};
    setitimer(ITIMER_PROF, &timer, nullptr);
}

void receive(void* bytes, std::size_t count) {
    for (std::size_t have = 0; have < count;) {
        const ssize_t more =
            read(platform::child_socket, static_cast<char*>(bytes) + have, count - have);
        if (more == 0 || (more < 0 && errno != EINTR)) _exit(failed);
        if (more > 0) have += static_cast<std::size_t>(more);
    }
}

void reply(std::string_view bytes) {
    if (!platform::send_all(platform::child_socket, bytes)) _exit(failed);
}

ExitCode work(const Handler& handler) {
    try {
        Terms terms;
        receive(&terms, sizeof terms);
        if (!platform::die_with(terms.parent)) return failed;
        std::string input(terms.input_bytes, '\0');
        receive(input.data(), input.size());
        limit_memory(terms.bytes);
        limit_processor_time(terms.seconds);
        handler(input, reply);
        reply({&end_mark, 1});
        // Closing is not enough if the parent's process has forked and so kept a copy of this end.
        shutdown(platform::child_socket, SHUT_WR);
        return done;
    } catch (const std::bad_alloc&) {
        return out_of_memory;
    } catch (...) {
        return failed;
    }
}

}  // namespace

void serve(int argc, const char* const* argv, const std::map<std::string, Handler>& services) {
    if (argc != 4 || argv[1] != flag) return;
    const auto service = services.find(argv[3]);
    const bool fits = std::string_view(argv[2]) == version() && service != services.end();
    _exit(fits ? work(service->second) : mismatched);
}

}  // namespace tomomesh
