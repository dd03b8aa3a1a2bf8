#include "tomomesh/base/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>

#include "tomomesh/base/memory.hpp"

namespace tomomesh {

void set_thread_count(int threads) {
    static std::unique_ptr<tbb::global_control> limit;
    limit.reset();
    if (threads > 0) {
        limit = std::make_unique<tbb::global_control>(tbb::global_control::max_allowed_parallelism,
                                                      static_cast<std::size_t>(threads));
    }
}

int thread_count() {
    return static_cast<int>(
        tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
}

void parallel_blocks(std::size_t count, std::size_t block,
                     const std::function<void(std::size_t, std::size_t)>& body) {
    if (count == 0) return;
    if (count <= block) return body(0, count);
    tbb::parallel_for(std::size_t{0}, (count + block - 1) / block,
                      [&](std::size_t i) { body(i * block, std::min(count, (i + 1) * block)); });
}

void parallel_tasks(std::size_t count, double bytes_each,
                    const std::function<void(std::size_t)>& task) {
    constexpr double share_for_tasks = 0.25;  // of the memory; the rest holds the tasks' input
    const double fitting = std::clamp(share_for_tasks * usable_memory() / bytes_each, 1.0,
                                      static_cast<double>(thread_count()));
    std::atomic<std::size_t> next = 0;
    std::vector<std::exception_ptr> errors(count);
    const auto take_tasks = [&](std::size_t) {
        for (std::size_t i = next++; i < count; i = next++) {
            try {
                tbb::this_task_arena::isolate([&] { task(i); });
            } catch (...) {
                errors[i] = std::current_exception();
                next = count;
            }
        }
    };
    parallel_for(std::min(count, static_cast<std::size_t>(fitting)), take_tasks, 1);
    for (const std::exception_ptr& error : errors) {
        if (error) std::rethrow_exception(error);
    }
}

}  // namespace tomomesh
