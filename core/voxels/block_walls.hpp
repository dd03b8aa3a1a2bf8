#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/voxels/body_net.hpp"

namespace tomomesh::voxels {

/// How far around a block the labels must be known, in voxels. Labels further away have little
/// effect on the fairing of the block's walls.
inline constexpr int block_halo = 8;

/// The smooth walls in and around one block of an image.
struct BlockWalls {
    TriangleList triangles;  // with the image's first corner as the origin
    // For each triangle, whether this block owns it. Each triangle of the whole image is owned by
    // exactly one block.
    std::vector<char> is_own;
};

/// As `extract_labels`, for one block of a regular grid. The triangles that the blocks own join
/// without gaps or crossings. A seam is a side, edge or corner that blocks share. The vertices on a
/// seam are placed by fairing only the voxels around that seam, so all blocks that share the seam
/// compute the same positions.
/// @throws as `build_net`.
BlockWalls extract_block(WidenedLabels labels, const VoxelBox& around, const VoxelBox& block,
                         const Index3& image_size, const Vec3& spacing, int passes,
                         Progress& progress);

}  // namespace tomomesh::voxels
