#pragma once

#include <map>
#include <span>
#include <vector>

#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/tetrahedra.hpp"

// What the writers of tetrahedra share.

namespace tomomesh::io {

/// The flattened mesh without its second-order nodes.
TetList first_order(const Tetrahedra& volume);

/// The regions of the tetrahedra in three dimensions, and the markers of the triangles in two.
inline const std::vector<std::int32_t>& cell_tags(const TetList& list, int dimension) {
    return dimension == 3 ? list.regions : list.markers;
}

/// The places of the cells that have each tag.
using Blocks = std::map<std::int32_t, std::vector<std::size_t>>;
Blocks blocks_of(const std::vector<std::int32_t>& tags);

/// A cell's corners and then any second-order nodes, in VTK's order.
class CellNodes {
public:
    CellNodes(const TetList& list, int dimension, std::size_t cell);

    std::span<std::uint32_t> all() { return {nodes_.data(), size_}; }

    /// Writes each number, counted from `first`, after a separator.
    void write(OutputFile& file, std::uint32_t first, std::string_view separator = " ") const;

private:
    std::array<std::uint32_t, 10> nodes_{};
    std::size_t size_ = 0;
};

/// Finds the marker of any face of the mesh.
class FaceMarkers {
public:
    explicit FaceMarkers(const TetList& list);

    /// Precondition: the corners ascend.
    MarkerId of(const TriangleIndices& face) const;

private:
    std::vector<std::pair<TriangleIndices, MarkerId>> marked_;
    std::vector<char> on_wall_;
};

/// The face that lacks one corner, with the others in their order.
TriangleIndices face_without(const TetIndices& tet, std::size_t corner);

}  // namespace tomomesh::io
