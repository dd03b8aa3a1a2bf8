#pragma once

#include <chrono>
#include <string>

namespace tomomesh::cli {

/// Replaces control characters, so that a name from a file cannot act on the terminal.
std::string printable(std::string text);

/// Shows progress on standard error once work has lasted a moment: as one changing line on a
/// terminal, and otherwise as a line for each stage and then one every ten seconds. A long stage
/// tells the time that it has left.
class ProgressLine {
public:
    ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine() { clear(); }

    void show(const std::string& stage, double fraction);
    void clear();

private:
    using Clock = std::chrono::steady_clock;

    bool terminal_;
    bool drawn_ = false;
    Clock::time_point start_ = Clock::now();
    Clock::time_point shown_ = start_;
    std::string stage_;  // that was shown last
    std::string timed_stage_;
    Clock::time_point stage_start_ = start_;
    double first_fraction_ = 0;
};

}  // namespace tomomesh::cli
