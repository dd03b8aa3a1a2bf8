#pragma once

#include "tomomesh/cli/request.hpp"

namespace tomomesh {

/// Carries out a request, and returns the text for standard output.
/// @throws Error, naming the input, and leaving older output files as they were.
std::string carry_out(const Request& request, Progress& progress);

}  // namespace tomomesh
