#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/base/serve.hpp"
#include "tomomesh/cli/request.hpp"
#include "tomomesh/cli/watchdog.hpp"

// Each carries out a request, and returns the text for standard output.
// They throw an Error that names the input, and leave older output files as they were.

namespace tomomesh::cli {

std::string info(const Request& request, Progress& progress);

/// An operation, `convert` or `run`: reads, works and writes.
std::string produce(const Request& request, Progress& progress,
                    const Watchdog::Ending& end = Watchdog::exit_with);

/// Throws only once every input has had its turn, and the table is written.
std::string batch(const Request& request, Progress& progress);

/// A batch starts this program again for each input.
inline constexpr const char* batch_service = "batch";
void serve_batch(std::string_view bytes, const Reply& reply);

}  // namespace tomomesh::cli
