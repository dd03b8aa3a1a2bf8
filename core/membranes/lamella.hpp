#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/model/sources/image.hpp"

namespace tomomesh::membranes {

/// The outer faces of an image's voxels.
Polytope sides_of(const Grid& grid);

/// The thinnest slab across the beam that holds the points, cut by the sides of the image. If the
/// beam is not known, it is taken to run along z, or along another axis in which the image is much
/// thinner.
/// Precondition: there are points.
Polytope fit_lamella(const std::vector<Vec3>& points, const Grid& grid,
                     const std::optional<Vec3>& beam = {});

}  // namespace tomomesh::membranes
