#pragma once

#include <vector>

#include "tomomesh/model/lists.hpp"

// The walls between regions, and their markers.

namespace tomomesh {

/// Gives each unmarked triangle the marker of its pair of regions, named after both.
void mark_walls(Surface& surface, Legend& legend);
void mark_walls(std::vector<Wall>& walls, Legend& legend);

/// Marks the faces on the boundary and between regions in the same way. Also adds to the legend any
/// region and marker numbers that it lacks.
void mark_walls(VolumeMesh& volume, Legend& legend);

/// The marked faces, with `outside` where there is no tetrahedron. Vertices keep their keys.
Surface walls_of(const VolumeMesh& volume);

/// The same, with each point's number as its key. Precondition: each triangle is a face.
Surface walls_of(const TetList& list);

/// Removes the regions and markers that no triangle carries.
void drop_unused(Legend& legend, const Surface& surface);

}  // namespace tomomesh
