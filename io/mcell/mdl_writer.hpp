#pragma once

#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::io {

inline constexpr std::string_view mdl_unit = "um";

/// Writes what MCell takes: an object for each region, lengths in micrometres, each wall once, and
/// no name that could be a keyword. Returns the statement that instantiates the objects.
std::string write_mdl(const Scene& scene, Output& output);

}  // namespace tomomesh::io
