#include "tomomesh/cli/console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace tomomesh::cli {

std::string printable(std::string text) {
    std::ranges::replace_if(
        text, [](char c) { return (c >= 0 && c < ' ' && c != '\n') || c == '\x7f'; }, '?');
    return text;
}

ProgressLine::ProgressLine() : terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressLine::show(const std::string& stage, double fraction) {
    using namespace std::chrono_literals;
    const auto now = Clock::now();
    // A stage that goes on from earlier work starts with a leap, which tells nothing of its pace.
    if (stage != timed_stage_ || (first_fraction_ == 0 && now - stage_start_ < 1s)) {
        if (std::exchange(timed_stage_, stage) != stage) stage_start_ = now;
        first_fraction_ = fraction;
    }
    if (now - start_ < 500ms || (stage == stage_ && now - shown_ < (terminal_ ? 100ms : 10'000ms)))
        return;
    stage_ = stage;
    shown_ = now;
    drawn_ = terminal_;
    std::string line = fmt::format("{} {:.0f}%", printable(stage), 100 * fraction);
    if (now - stage_start_ > 10s && fraction > first_fraction_) {
        const std::chrono::duration<double, std::ratio<60>> taken = now - stage_start_;
        line += fmt::format(", about {:.0f} min left", std::ceil(taken.count() * (1 - fraction) /
                                                                 (fraction - first_fraction_)));
    }
    std::fputs((terminal_ ? "\r\x1b[K" + line : line + "\n").c_str(), stderr);
}

void ProgressLine::clear() {
    if (std::exchange(drawn_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace tomomesh::cli
