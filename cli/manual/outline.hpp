#pragma once

#include "tomomesh/cli/command_table.hpp"

// What the reference and the manual page have in common.

namespace tomomesh::cli {

/// The groups that several commands have. They are described once, and not under each command.
std::vector<OptionGroup> shared_groups();

/// The command's options, without the shared groups and without the options taken from `mesh`.
std::vector<operations::Parameter> own_parameters(const Command& command);

/// Such as "tomomesh mesh INPUT... -o FILE".
std::string synopsis_of(const Command& command);

/// The option as it is typed, such as "--edge-length L".
std::string usage_of(const operations::Parameter& parameter);

/// The text with each `from` replaced.
std::string replaced(std::string text, const std::string& from, const std::string& to);

}  // namespace tomomesh::cli
