#pragma once

#include <vector>

#include "tomomesh/base/progress.hpp"

namespace tomomesh {

/// The elapsed time from one `Progress::begin` to the next.
struct StageTime {
    std::string stage;
    double seconds = 0;
};

/// While the clock lives, it times the stages that `progress` begins on this thread.
class StageClock {
public:
    /// Appends each stage's time to `times`. The last stage ends when the clock is destroyed.
    StageClock(const Progress& progress, std::vector<StageTime>& times);
    StageClock(const StageClock&) = delete;
    StageClock& operator=(const StageClock&) = delete;
    ~StageClock();

    /// For `Progress::begin`.
    static void announce(const Progress& progress, const std::string& stage);

private:
    void end_stage();

    const Progress& progress_;
    std::vector<StageTime>& times_;
    StageClock* outer_;
    bool in_stage_ = false;
    std::chrono::steady_clock::time_point start_;
};

}  // namespace tomomesh
