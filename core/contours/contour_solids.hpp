#pragma once

#include "tomomesh/contours/contour_stack.hpp"
#include "tomomesh/voxels/labels.hpp"

namespace tomomesh::contours {

/// The closed contours of several objects, in space, by the region that each is to become.
using ContourStacks = std::map<RegionId, ContourStack>;

/// A voxel size that resolves the thinnest object, within a budget for the number of triangles.
double choose_resolution(const ContourStacks& stacks, const Vec3& spacing);

/// Paints all objects into one label image, in which the smaller object owns an overlap, and
/// extracts the walls of that image. Objects that touch therefore share a wall, and nothing
/// crosses.
/// @throws InputError if the resolution is too fine for the memory.
voxels::Extraction extract_solids(const ContourStacks& stacks, double section_thickness,
                                  double resolution, const voxels::LabelOptions& options,
                                  Progress& progress);

}  // namespace tomomesh::contours
