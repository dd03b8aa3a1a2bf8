#pragma once

#include "tomomesh/operations/operation.hpp"

// What an operation does before and after it edits the surface or the tetrahedra.

namespace tomomesh::operations {

/// Extracts the surface from images, contours or atoms, unless that has been done.
Report ensure_extracted(Scene& scene, const Arguments& arguments, Progress& progress);

/// Runs `edit` on the scene's surface, and drops what was derived from the old surface, such as the
/// tetrahedra. Reports the counts, angles and volumes before and after.
/// @throws InputError if there is no surface.
Report edit_surface(Scene& scene, Progress& progress, const std::function<void(Surface&)>& edit);

/// Replaces the surface by the walls of the volume mesh, and clears the fields. Reports the number
/// of tetrahedra and their smallest dihedral angle.
Report volume_changed(Scene& scene);

}  // namespace tomomesh::operations
