#pragma once

#include <span>

#include "tomomesh/base/worker.hpp"
#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/tetra/filling/refinement.hpp"

namespace tomomesh::tetra {

/// What one block adds to a mesh. Its new points are numbered on from the mesh's.
struct BlockFilling {
    std::size_t first_point = 0;
    std::vector<Vec3> points;
    std::vector<TetIndices> tets;
    std::vector<RegionId> regions;

    /// The triangles that have got a tetrahedron, each with whether that lies behind it.
    std::vector<std::pair<std::uint32_t, bool>> covered;

    /// The faces of the new tetrahedra that border on space which is still unfilled.
    std::vector<blocks::FlatTriangle> fronts;
};

/// Fills the unfilled space in a box, as far as its tetrahedra lie well within that. Blocks with
/// separate boxes so never overlap, and what they leave between them is closed by their fronts.
/// `triangles` are the numbers of all open ones that touch the box.
/// @throws FillingFailed; and as `fill_in_worker` and `refine`.
BlockFilling fill_block(const blocks::FlatMesh& mesh, std::span<const std::uint32_t> triangles,
                        const Box& box, const InnerSizes& sizes, int attempt,
                        const Service& service, const Progress& progress);

/// Fronts that are covered stay in the mesh, with no side open.
void add_filling(blocks::FlatMesh& mesh, BlockFilling filling);

}  // namespace tomomesh::tetra
