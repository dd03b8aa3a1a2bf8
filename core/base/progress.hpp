#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <string>

namespace tomomesh {

/// Carries progress out of long work, and cancellation into it. Long loops call `update` or
/// `check` several times a second.
class Progress {
public:
    /// Called on the working thread with the stage's name and its finished share, from 0 to 1.
    using Listener = std::function<void(const std::string& stage, double fraction)>;

    Progress() = default;
    explicit Progress(Listener listener) : listener_(std::move(listener)) {}

    /// Makes a progress for a part of the work of `whole`, usable on any thread. The part is
    /// cancelled when the whole is, and does not report its stages.
    explicit Progress(const Progress* whole) : whole_(whole) {}

    /// Starts a stage, such as "Remeshing".
    /// @throws as `check`.
    void begin(std::string stage);

    /// Reports the finished share of the stage. Cheap, but for the working thread only.
    /// @throws as `check`.
    void update(double fraction);

    /// Safe on any thread.
    /// @throws Cancelled after `cancel`; InputError once the time limit has passed.
    void check() const;

    /// Safe on any thread and in a signal handler.
    void cancel() noexcept { cancelled_ = true; }

    /// Limits the work to this many seconds from now.
    void limit_time(double seconds);

private:
    using Clock = std::chrono::steady_clock;

    const Progress* whole_ = nullptr;
    Listener listener_;
    std::string stage_;
    double reported_ = 0;
    std::atomic<bool> cancelled_ = false;
    double limit_ = 0;
    Clock::time_point start_;
};

}  // namespace tomomesh
