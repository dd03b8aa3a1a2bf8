#pragma once

#include "tomomesh/condition/remesh.hpp"

// The lengths from which remeshing starts: each vertex's tolerance, and the bounds on its size.

namespace tomomesh::condition {

/// The share of the tolerance that clustering may use.
inline constexpr double cluster_error = 0.3;

/// The longest edge in a scene with these bounds.
double longest_edge_in(const Box& scene, const RemeshOptions& options);

/// Notes in the state of a vertex that the walls of its label image have been coarsened.
void mark_coarsened(blocks::VertexState& state, const RemeshOptions& options);

/// How far remeshing may move a piece. No tolerance is so wide that it would take a piece's shape.
double tolerance_for(const analysis::PieceScale& piece, const RemeshOptions& options);

/// Sets the lengths for the walls of a label image, whether or not they have been coarsened. A wall
/// is known to about one voxel along its normal, and shows nothing that is less than two voxels
/// wide. Also marks the plane patches, and makes the vertices that are as dense as the voxels
/// pending.
void scale_to_voxels(blocks::FlatMesh& mesh, const VoxelSteps& voxel, const RemeshOptions& options);

/// Lowers the tolerance where another cell is near, so that the walls on both sides of a gap stay
/// parallel, and lets the sizes follow. Precondition: the mesh has a clearance.
void scale_to_gaps(blocks::FlatMesh& mesh);

/// The surface with its features and lengths. What is not selected is fixed, and what is worth
/// clustering is pending.
/// @throws InputError if the selection holds no part of the surface.
blocks::FlatMesh prepare_for_remeshing(Surface& surface, const std::optional<VoxelSteps>& voxel,
                                       const Selection& selection, const RemeshOptions& options);

}  // namespace tomomesh::condition
