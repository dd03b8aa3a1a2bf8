#include <csignal>
#include <cstdio>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/cli/commands.hpp"
#include "tomomesh/cli/console.hpp"

namespace tomomesh::cli {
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
        if (!request.flag("quiet")) line.show(stage, fraction);
    });
    const CancelOnSignal listening(progress);
    set_thread_count(request.settings.has("threads") ? request.settings.integer("threads") : 0);
    const std::string text = request.command == "info"    ? info(request, progress)
                             : request.command == "batch" ? batch(request, progress)
                                                          : produce(request, progress);
    line.clear();
    if (std::fputs(
            (request.flag("json") || request.flag("dry-run") ? text : printable(text)).c_str(),
            stdout) < 0 ||
        std::fflush(stdout) != 0)
        throw InputError("cannot write to standard output");
}

}  // namespace
}  // namespace tomomesh::cli

int main(int argc, char** argv) {
    using namespace tomomesh;
    using namespace tomomesh::cli;
    serve(argc, argv, {{batch_service, serve_batch}});
    try {
        if (const auto request = parse_command_line(argc, argv)) run(*request);
        return 0;
    } catch (const std::exception&) {
        const Outcome outcome = current_outcome();
        std::fprintf(stderr, "tomomesh: %s\n", printable(outcome.message).c_str());
        return outcome.exit_code;
    }
}
