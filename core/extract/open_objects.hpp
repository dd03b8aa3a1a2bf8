#pragma once

#include "tomomesh/extract/extract.hpp"
#include "tomomesh/membranes/membranes.hpp"

namespace tomomesh::extract {

/// Closes the objects listed in `membranes` into compartments, by first sampling them as voxels.
/// The other objects stay as they are, and the result is `sound` only if there are no others.
/// @throws as `close_membranes`.
membranes::Closing close_membrane_objects(voxels::Extraction objects,
                                          const std::set<RegionId>& membranes,
                                          const ExtractOptions& options, Progress& progress);

}  // namespace tomomesh::extract
