#pragma once

#include "tomomesh/condition/remeshing/resample.hpp"

namespace tomomesh::condition {

/// The triangles at active vertices whose smallest angle is below `angle` degrees, worst first.
/// Triangles at a pending vertex are left out, since they are yet to be remeshed.
std::vector<Corners> poor_triangles(const edit::Guard& guard, const std::vector<char>& active,
                                    double angle);

/// Raises the angles of the worst triangles one by one, by any flip, move, collapse or split that
/// helps, and ignores the sizing field. Aims for 33 degrees, and edits only through the guard.
/// @throws Cancelled, leaving the surface valid.
void polish(edit::Guard& guard, Resampler& resampler, const std::vector<char>& active);

}  // namespace tomomesh::condition
