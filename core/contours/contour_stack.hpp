#pragma once

#include <map>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/contours/section_shape.hpp"

namespace tomomesh::contours {

/// The contours of one object, by the height of their section.
using ContourStack = std::map<double, std::vector<Polygon>>;

/// Contours are joined across at most this many sections, and at most this many median gaps.
/// Contours further apart are more likely two bodies than one body with untraced sections.
inline constexpr std::size_t most_bridged_gaps = 10;

/// The median distance between successive sections that have contours. Returns `otherwise` if there
/// are fewer than two sections.
double median_gap(const ContourStack& stack, double otherwise = 0);

/// Paints the solid that closed contours describe. Coordinates are the volume's voxel indices.
/// Contours that overlap on neighbouring sections are joined by shape-based interpolation (Raya and
/// Udupa 1990), which blends their signed distances and so lets them branch and have holes.
/// Sections without a contour are bridged. Where a contour has no partner above or below, the solid
/// extends beyond it by half of `section_thickness`.
void paint_stack(const ContourStack& stack, double section_thickness, RegionId label,
                 voxels::LabelVolume& volume, Progress& progress);

}  // namespace tomomesh::contours
