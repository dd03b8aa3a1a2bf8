#pragma once

#include "tomomesh/cli/summary.hpp"

namespace tomomesh {

/// A summary as lines of text, with at most `rows` regions and as many markers.
std::string summary_text(const Json& summary, std::size_t rows);

/// Lines for findings: at most `each` of one kind, and then a count of the rest.
std::string findings_text(const std::vector<Finding>& findings, std::size_t each);

}  // namespace tomomesh
