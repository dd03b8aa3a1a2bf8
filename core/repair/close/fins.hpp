#pragma once

#include <vector>

#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::repair {

/// Removes fins: open patches that hang from a non-manifold edge of a surface that would be closed
/// there without them. A large fin, or every fin if `keep_all` is set, is instead detached and
/// becomes a piece of its own.
void remove_fins(Surface& surface, bool keep_all, std::vector<Finding>& findings);

}  // namespace tomomesh::repair
