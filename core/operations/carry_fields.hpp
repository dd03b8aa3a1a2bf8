#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::operations {

/// Copies to `after` each field of `before` that `after` lacks. A vertex that has not moved keeps
/// its values. Any other vertex gets the values at the nearest point of the old mesh, interpolated
/// linearly, and a finding says so. If the tetrahedra were dropped, their values are kept on the
/// walls. Values that exist only on walls do not spread into tetrahedra.
Report carry_fields(const Scene& before, Scene& after, const Progress& progress);

}  // namespace tomomesh::operations
