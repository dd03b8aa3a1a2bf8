#pragma once

#include <vector>

#include "tomomesh/model/selection.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh {

/// For each vertex index, whether it belongs to a selected simplex. With no selection, all do.
/// @throws InputError if the selection holds no part of the surface.
std::vector<char> active_vertices(const Surface& surface, const Selection& selection);

}  // namespace tomomesh
