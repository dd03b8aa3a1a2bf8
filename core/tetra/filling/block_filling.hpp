#pragma once

#include <span>

#include "tomomesh/base/worker.hpp"
#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/tetra/filling/refinement.hpp"

namespace tomomesh::tetra {

/// What one block adds to a mesh. Its new points are numbered from `first_point`, after the mesh's.
struct BlockFilling {
    std::size_t first_point = 0;
    std::vector<Vec3> points;
    std::vector<TetIndices> tets;
    std::vector<RegionId> regions;

    /// The open triangles that now have a tetrahedron on them, each with whether the tetrahedron
    /// lies behind the triangle.
    std::vector<std::pair<std::uint32_t, bool>> covered;

    /// The faces of the new tetrahedra that border on space which is still unfilled.
    std::vector<blocks::FlatTriangle> fronts;
};

/// Fills the unfilled space in a box, and keeps only the tetrahedra that lie well within the box.
/// So blocks with disjoint boxes never overlap, and their fronts enclose the space left between
/// them. `triangles` lists all the open triangles (those with unfilled space on a side) that touch
/// the box.
/// @throws FillingFailed; and as `fill_in_worker` and `refine`.
BlockFilling fill_block(const blocks::FlatMesh& mesh, std::span<const std::uint32_t> triangles,
                        const Box& box, const InnerSizes& sizes, int attempt,
                        const Service& service, const Progress& progress);

/// Adds a block's filling to the mesh. A front that is now covered stays in the mesh, with neither
/// side open.
void add_filling(blocks::FlatMesh& mesh, BlockFilling filling);

}  // namespace tomomesh::tetra
