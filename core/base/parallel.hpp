#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace tomomesh {

/// Limits all parallel work in this process. Zero means every core.
void set_thread_count(int threads);
int thread_count();

/// Calls `body(begin, end)` for consecutive blocks of `block` items, in parallel. The blocks do
/// not depend on the number of threads. An exception in one is rethrown here.
void parallel_blocks(std::size_t count, std::size_t block,
                     const std::function<void(std::size_t, std::size_t)>& body);

/// Calls `task(i)` for each i below `count`, starting the tasks in order. Each task is assumed to
/// need `bytes_each`, and only as many run at once as fit in memory. A thread that waits within one
/// task does no work for another task, so tasks may contain parallel loops of their own. The first
/// exception is rethrown here.
void parallel_tasks(std::size_t count, double bytes_each,
                    const std::function<void(std::size_t)>& task);

/// Calls `body(i)` for each i below `count`, in parallel.
template <class Body>
void parallel_for(std::size_t count, const Body& body, std::size_t block = 512) {
    parallel_blocks(count, block, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) body(i);
    });
}

/// Calls both, in parallel.
template <class First, class Second>
void parallel_invoke(const First& first, const Second& second) {
    parallel_for(2, [&](std::size_t i) { i == 0 ? first() : second(); }, 1);
}

/// Calls `body(i, found)` in parallel, and returns all that was appended, in the order of i.
template <class T, class Body>
std::vector<T> parallel_collect(std::size_t count, const Body& body, std::size_t block = 512) {
    std::vector<std::vector<T>> parts((count + block - 1) / block);
    parallel_blocks(count, block, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) body(i, parts[begin / block]);
    });
    if (parts.size() == 1) return std::move(parts[0]);
    std::size_t total = 0;
    for (const auto& part : parts) total += part.size();
    std::vector<T> all;
    all.reserve(total);
    for (const auto& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
}

}  // namespace tomomesh
