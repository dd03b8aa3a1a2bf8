#pragma once

#include <filesystem>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/operations/parameter.hpp"

namespace tomomesh::runner {

/// The arguments of an operation, with what the files that they name hold. Their lengths must be
/// plain numbers already. `files` receives those that were read.
/// @throws InputError, naming the file; Cancelled.
operations::Arguments with_attachments(const std::string& operation,
                                       operations::Arguments arguments,
                                       std::vector<std::filesystem::path>& files,
                                       Progress& progress);

}  // namespace tomomesh::runner
