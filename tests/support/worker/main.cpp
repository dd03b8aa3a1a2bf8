#include <unistd.h>

#include <csignal>

#include "tomomesh/tetra/filling/tetgen_call.hpp"
#include "tomomesh/tetra/filling/tetgen_worker.hpp"

namespace tomomesh {
namespace {

/// Fills as usual, but first calls `fault(attempt)`.
Handler filling_with(void (*fault)(int attempt)) {
    return tetra::serve_fillings([fault](const tetra::Shell& shell, int attempt) {
        fault(attempt);
        return tetra::call_tetgen(shell, attempt);
    });
}

std::map<std::string, Handler> services() {
    using Input = std::string_view;
    return {
        {"echo", [](Input input, const Reply& reply) { reply(input); }},
        {"crash", [](Input, const Reply&) { std::abort(); }},
        {"spin",
         [](Input, const Reply&) {
             for (;;) getppid();
         }},
        {"sleep", [](Input, const Reply& reply) { reply(std::to_string(usleep(600'000))); }},
        {"hoard",
         [](Input, const Reply& reply) { reply(std::string(std::size_t{1} << 30U, 'x')); }},
        {"give-up", filling_with([](int) { throw InternalError("gave up"); })},
        {"give-up-until-last", filling_with([](int attempt) {
             if (attempt < tetra::tetgen_attempts - 1) throw InternalError("gave up");
         })},
        {"crash-at-first", filling_with([](int attempt) {
             if (attempt == 0) std::abort();
         })},
        {"killed-at-first", filling_with([](int attempt) {
             if (attempt == 0) kill(getpid(), SIGKILL);
         })},
        {"out-of-time", filling_with([](int) { kill(getpid(), SIGPROF); })},  // as the kernel does
        {"out-of-memory", filling_with([](int) { throw std::bad_alloc(); })},
    };
}

}  // namespace
}  // namespace tomomesh

int main(int argc, char** argv) {
    tomomesh::serve(argc, argv, tomomesh::services());
    return 2;
}
