#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/model/volume_mesh.hpp"

namespace tomomesh::tetra {

/// The volume to stay below, for edges of this length. Refinement leaves tetrahedra that average
/// half of it, and a regular one has 0.118 of its edge cubed.
inline double volume_for_edge(double length) {
    return 0.25 * length * length * length;
}

/// Inserts inner vertices until the tetrahedra are about as small as `local_size` asks, and
/// surely below their region's `max_volume`. The walls stay as they are. A size is noticed if it
/// holds at a wall's vertex, throughout a ball a twentieth as wide as the mesh, or is graded.
/// @throws InputError if the sizes would not fit in memory; Cancelled.
void refine_tets(VolumeMesh& mesh, const Legend& legend, const SizeField& local_size,
                 Progress& progress);

}  // namespace tomomesh::tetra
