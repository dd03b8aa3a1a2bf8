#pragma once

#include "tomomesh/model/scene.hpp"

namespace tomomesh::measure {

/// Returns the surface's fields, followed by the values on the walls of each field that only the
/// tetrahedra have. Such fields occur when a volume mesh was read from a file.
std::vector<Field> wall_fields(const Scene& scene);

}  // namespace tomomesh::measure
