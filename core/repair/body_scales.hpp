#pragma once

#include <map>

#include "tomomesh/repair/bodies.hpp"

namespace tomomesh::repair {

/// The length h of each object, which is a `back` region of the list: see `OwnScale`. `detail` is
/// the scene's h.
std::map<RegionId, double> details_by_object(const TriangleList& objects, double detail);

/// Sets each body's `scale`. A body for which `OwnScale::has_shape` holds is measured by itself.
/// Any other body takes the scale of the object that it is a piece of, so that a speck is judged
/// against its own object and not against another.
void measure_scales(Bodies& bodies, double detail);

}  // namespace tomomesh::repair
