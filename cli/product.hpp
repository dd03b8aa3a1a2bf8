#pragma once

#include <functional>

#include "tomomesh/cli/request.hpp"
#include "tomomesh/runner/summary.hpp"

namespace tomomesh::cli {

/// What a command has to tell once its output is in place.
struct Product {
    Report report{};
    std::string loading{};
    std::vector<std::filesystem::path> written{};
    std::vector<StageTime> stages{};
    std::function<runner::Json()> summary{};  // The summary is slow, so it is made on demand.
};

/// Enters the files that are read beside the inputs in the record, and refuses outputs that would
/// replace any of them. `files` has the inputs first.
void check_companions(const Request& request, const std::vector<std::filesystem::path>& files,
                      std::size_t inputs, runner::Json& record, const Progress& progress);

}  // namespace tomomesh::cli
