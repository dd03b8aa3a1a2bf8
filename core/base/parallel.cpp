#include "tomomesh/base/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <memory>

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

}  // namespace tomomesh
