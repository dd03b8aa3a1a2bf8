#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/model/sources/image.hpp"

namespace tomomesh::membranes {

/// The outer faces of an image's voxels.
Polytope sides_of(const Grid& grid);

/// The thinnest slab across the beam that holds the points, cut by the image's sides. A beam that
/// is not known runs along z, unless the image is much thinner along another axis.
/// Precondition: there are points.
Polytope fit_lamella(const std::vector<Vec3>& points, const Grid& grid,
                     const std::optional<Vec3>& beam = {});

}  // namespace tomomesh::membranes
