#include "tomomesh/cli/watchdog.hpp"

#include <condition_variable>
#include <cstdio>
#include <cstdlib>

#include "tomomesh/cli/console.hpp"

namespace tomomesh::cli {
namespace {

constexpr std::chrono::milliseconds watch_interval{100};  // too short for anyone to notice
constexpr std::chrono::seconds watch_grace{1};            // in which the work may stop by itself

void watch(const std::stop_token& stop, const Progress& progress, const Watchdog::Ending& end) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any signal;
    const auto outlasts = [&](std::chrono::milliseconds time) {
        return !signal.wait_for(lock, stop, time, [&] { return stop.stop_requested(); });
    };
    try {
        while (outlasts(watch_interval)) progress.check();
    } catch (const Error&) {
        if (outlasts(watch_grace)) end(current_outcome());
    }
}

}  // namespace

void Watchdog::exit_with(const Outcome& outcome) {
    std::fprintf(stderr, "\ntomomesh: %s\n", printable(outcome.message).c_str());
    std::_Exit(outcome.exit_code);
}

Watchdog::Watchdog(const Progress& progress, Ending end)
    : thread_(watch, std::cref(progress), std::move(end)) {}

}  // namespace tomomesh::cli
