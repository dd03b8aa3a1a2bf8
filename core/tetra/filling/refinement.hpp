#pragma once

#include <functional>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/geometry/size_field.hpp"
#include "tomomesh/tetra/filling/triangulation.hpp"

namespace tomomesh::tetra {

/// The volume limit that gives edges of this length. Refinement leaves tetrahedra of half the limit
/// on average, and a regular tetrahedron has a volume of 0.118 times its edge cubed.
inline double volume_for_edge(double length) {
    return 0.25 * length * length * length;
}

struct InnerSizes {
    std::function<double(RegionId)> longest_edge;  // infinite for no limit
    SizeField local_size{};

    /// How closely a large tetrahedron is searched for a smaller local size.
    double sample_spacing = Box::infinity;
};

/// Delaunay refinement (Shewchuk 1998): inserts the circumcentres of the regions' tetrahedra that
/// are too large, by Bowyer and Watson's cavities. The size grows with the distance from the walls,
/// up to those that are given. The walls stay as they are, and all new points lie in the box.
/// @throws InputError if the sizes would not fit in memory; Cancelled.
void refine(Triangulation& mesh, const Box& box, const InnerSizes& sizes, const Progress& progress);

}  // namespace tomomesh::tetra
