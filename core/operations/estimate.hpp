#pragma once

#include "tomomesh/operations/operation.hpp"

// What `mesh` would make, found in a small part of its time.

namespace tomomesh::operations {

struct MeshEstimate {
    double default_tolerance = 0;  // of the body with the most triangles
    double edge_length = 0;        // of as many equal triangles on the walls
    double tets = 0;
    double bytes = 0;  // at the peak of the work
};

/// The arguments of `mesh` that decide where the walls lie, and not how large their triangles are.
Arguments wall_arguments(const Arguments& arguments);

/// The scene as `mesh` extracts and repairs it. This is the slow part, which many estimates share.
/// @throws as `mesh`.
Scene walls_to_mesh(Scene scene, const Arguments& arguments, Progress& progress);

/// Counts by the sizes from which remeshing starts. Precondition: the scene is repaired.
/// @throws as `mesh`, for a wrong argument.
MeshEstimate estimate_mesh(Scene walls, const Arguments& arguments, Progress& progress);

}  // namespace tomomesh::operations
