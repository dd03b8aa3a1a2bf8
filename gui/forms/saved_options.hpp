#pragma once

#include "tomomesh/runner/project.hpp"

// What a project keeps of the forms, beside its view.

namespace tomomesh::gui {

/// What is typed in the fields, by operation and parameter.
using TypedOptions = std::map<std::string, std::map<std::string, std::string>>;

/// Adds the options to a view, which is a JSON object.
std::string with_options(const std::string& view, const TypedOptions& options);

/// The options that were saved with a project or, if the command line made it, those of its last
/// mesh. What that mesh has done for good, such as scaling, is left out.
std::map<std::string, operations::Arguments> options_of(const runner::Project& project);

}  // namespace tomomesh::gui
