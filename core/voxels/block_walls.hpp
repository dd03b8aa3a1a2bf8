#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/voxels/body_net.hpp"

namespace tomomesh::voxels {

/// In voxels: how far round a block the labels must be known. Fairing feels little from further
/// off.
inline constexpr int block_halo = 8;

/// The smooth walls in and round one block of an image.
struct BlockWalls {
    TriangleList triangles;    // with the image's first corner as the origin
    std::vector<char> is_own;  // by triangle; each of the whole image is the own of one block
};

/// As `extract_labels`, for one of the blocks of a regular grid, so that the own triangles of all
/// blocks join without gaps or crossings. A vertex on a side, edge or corner of the block takes its
/// place from a fairing of the voxels round that alone, which each block there does alike.
///
/// `labels` are those of `around`, which is the block with its halo, as far as the image goes.
/// @throws as `build_net`.
BlockWalls extract_block(WidenedLabels labels, const VoxelBox& around, const VoxelBox& block,
                         const Index3& image_size, const Vec3& spacing, int passes,
                         Progress& progress);

}  // namespace tomomesh::voxels
