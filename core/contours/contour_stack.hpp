#pragma once

#include <map>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/contours/section_shape.hpp"

namespace tomomesh {

/// The contours of one object, by the height of their section.
using ContourStack = std::map<double, std::vector<Polygon>>;

/// The median distance from one section that has contours to the next; 0 if there is only one.
double usual_gap(const ContourStack& stack);

/// Paints the solid that closed contours describe. Coordinates are the volume's voxel indices.
/// Contours that overlap on neighbouring sections are joined by blending their signed distances
/// (Raya and Udupa 1990), which lets them branch and have holes. Sections without a contour are
/// bridged. Where nothing follows, the solid goes on for half of `section_thickness`.
void paint_stack(const ContourStack& stack, double section_thickness, RegionId label,
                 LabelVolume& volume, Progress& progress);

}  // namespace tomomesh
