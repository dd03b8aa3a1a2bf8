#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace tomomesh {

/// Sends the next part of a job's output.
using Reply = std::function<void(std::string_view)>;

/// Does a job in the worker. An exception ends it without a result.
using Handler = std::function<void(std::string_view input, const Reply&)>;

/// The other side of `Worker`, to be called at the start of `main`. If a Worker has started this
/// program, `serve` does the job and ends the process; otherwise `serve` returns.
void serve(int argc, const char* const* argv, const std::map<std::string, Handler>& services);

/// What the two sides agree on. The command is: program, flag, version, service.
namespace worker_protocol {

inline constexpr std::string_view flag = "--serve";
inline constexpr char end_mark = '.';  // tells a whole output from one that was cut off

/// Precedes the input.
struct Terms {
    std::size_t input_bytes = 0;
    double seconds = 0;
    double bytes = 0;
    int parent = 0;  // The worker dies with this process.
};

enum ExitCode {
    done = 0,
    out_of_memory = 75,
    failed = 76,
    mismatched = 77,
    not_loaded = 127,  // the dynamic loader's own
};

}  // namespace worker_protocol
}  // namespace tomomesh
