#pragma once

#include "tomomesh/membranes/membranes.hpp"

namespace tomomesh::membranes {

/// A voxel size for membranes that come as triangles: as fine as they are, but no finer than can be
/// closed in some seconds.
double choose_voxel_size(const TriangleList& membranes);

/// Gives each free voxel within reach of a triangle that triangle's `back` as its label.
void paint_near(const TriangleList& triangles, double reach, voxels::LabelVolume& volume,
                const Progress& progress);

/// The voxels that the triangles pass through, each labelled with its triangle's `back`, in an
/// image that just holds them. Labels get no names.
/// @throws InputError if that would not fit in memory.
Segmentation voxelise(TriangleList membranes, double voxel_size, Progress& progress);

}  // namespace tomomesh::membranes
