#include <csignal>
#include <cstdio>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/cli/commands.hpp"
#include "tomomesh/cli/console.hpp"

namespace tomomesh {
namespace {

std::atomic<Progress*> running = nullptr;

/// The first signal asks the work to stop; a second one ends the program at once.
void cancel(int signal) {
    std::signal(signal, SIG_DFL);
    if (Progress* progress = running) progress->cancel();
}

class CancelOnSignal {
public:
    explicit CancelOnSignal(Progress& progress) {
        running = &progress;
        std::signal(SIGINT, cancel);
        std::signal(SIGTERM, cancel);
    }
    CancelOnSignal(const CancelOnSignal&) = delete;
    CancelOnSignal& operator=(const CancelOnSignal&) = delete;
    ~CancelOnSignal() { running = nullptr; }
};

void run(const Request& request) {
    ProgressLine line;
    Progress progress([&](const std::string& stage, double fraction) {
        if (!request.quiet) line.show(stage, fraction);
    });
    const CancelOnSignal listening(progress);
    progress.limit_time(request.time_limit);
    set_thread_count(request.threads);
    const std::string text = carry_out(request, progress);
    line.clear();
    if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0)
        throw InputError("cannot write to standard output");
}

int fail(int code, const std::string& message) {
    std::fprintf(stderr, "tomomesh: %s\n", printable(message).c_str());
    return code;
}

}  // namespace
}  // namespace tomomesh

int main(int argc, char** argv) {
    using namespace tomomesh;
    try {
        if (const auto request = parse_command_line(argc, argv)) run(*request);
        return 0;
    } catch (const UsageError& error) {
        return fail(2, error.what());
    } catch (const InputError& error) {
        return fail(3, error.what());
    } catch (const Cancelled& error) {
        return fail(130, error.what());
    } catch (const InternalError& error) {
        return fail(4, error.what());
    } catch (const std::bad_alloc&) {
        return fail(
            3, "out of memory. Ask for a coarser mesh with --edge-length, or --crop an image.");
    } catch (const std::exception& error) {
        return fail(4, std::string("internal error: ") + error.what());
    }
}
