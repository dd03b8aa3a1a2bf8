#pragma once

#include <filesystem>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/operations/parameter.hpp"

namespace tomomesh::runner {

/// Attaches to the arguments the content of the files that they name. Lengths must be plain numbers
/// already. `files` receives the paths that were read.
/// @throws InputError, naming the file; Cancelled.
operations::Arguments with_attachments(const std::string& operation,
                                       operations::Arguments arguments,
                                       std::vector<std::filesystem::path>& files,
                                       Progress& progress);

}  // namespace tomomesh::runner
