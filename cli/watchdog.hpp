#pragma once

#include <functional>
#include <thread>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/progress.hpp"

namespace tomomesh::cli {

/// Ends the process when work goes on after a cancel or past the time limit, as can happen inside a
/// library. Outputs are written out of sight and workers die with their parent, so nothing is left
/// behind.
class Watchdog {
public:
    /// Is told why the work should have ended, and does not return.
    using Ending = std::function<void(const Outcome&)>;

    /// Prints the message and exits with the code, as `main` would.
    static void exit_with(const Outcome& outcome);

    /// Precondition: the time limit, if any, is set.
    explicit Watchdog(const Progress& progress, Ending end = exit_with);

private:
    std::jthread thread_;
};

}  // namespace tomomesh::cli
