#include "tomomesh/base/progress.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/stage_clock.hpp"

namespace tomomesh {

void Progress::begin(std::string stage) {
    check();
    stage_ = std::move(stage);
    reported_ = 0;
    StageClock::announce(*this, stage_);
    if (listener_) listener_(stage_, 0);
}

void Progress::update(double fraction) {
    check();
    constexpr double least_step = 0.01;  // no progress bar shows less, and a listener may be slow
    if (!listener_ || fraction < reported_ + least_step) return;
    reported_ = fraction;
    listener_(stage_, fraction);
}

void Progress::check() const {
    if (whole_ != nullptr) whole_->check();
    if (cancelled_) throw Cancelled();
    if (limit_ > 0 && std::chrono::duration<double>(Clock::now() - start_).count() > limit_) {
        throw InputError(
            fmt::format("not finished within the time limit of {:g} s. Raise --time-limit, or ask "
                        "for a coarser mesh with --edge-length.",
                        limit_));
    }
}

void Progress::limit_time(double seconds) {
    limit_ = seconds;
    start_ = Clock::now();
}

}  // namespace tomomesh
