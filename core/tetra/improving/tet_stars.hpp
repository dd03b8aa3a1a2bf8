#pragma once

#include <span>
#include <vector>

#include "tomomesh/blocks/flat_mesh.hpp"

namespace tomomesh::tetra {

using VertexId = std::uint32_t;
using TetId = std::uint32_t;
inline constexpr std::uint32_t none = ~0U;

/// Uses `|` rather than `||`, which avoids branches that the processor could not predict.
inline bool has_corner(const TetIndices& corners, VertexId v) {
    return (static_cast<int>(corners[0] == v) | static_cast<int>(corners[1] == v) |
            static_cast<int>(corners[2] == v) | static_cast<int>(corners[3] == v)) != 0;
}

/// The face of a tetrahedron opposite `v`, wound so that its corners followed by `v` are positive.
inline TriangleIndices base_under(const TetIndices& c, VertexId v) {
    const auto& face = outward_faces[c[0] == v ? 0 : (c[1] == v ? 1 : (c[2] == v ? 2 : 3))];
    return {c[face[0]], c[face[2]], c[face[1]]};
}

/// Edits the tetrahedra of a flat mesh, and keeps each vertex's star: the list of its tetrahedra.
/// All other adjacency is found by searching these short lists, which works at junctions and
/// pinches too.
class TetStars {
public:
    explicit TetStars(blocks::FlatMesh& mesh);

    std::size_t index_bound() const { return mesh_.tets.size(); }
    bool contains(TetId t) const { return mesh_.tets[t][0] != none; }
    const TetIndices& corners(TetId t) const { return mesh_.tets[t]; }
    RegionId region(TetId t) const { return mesh_.regions[t]; }
    const Vec3& position(VertexId v) const { return mesh_.points[v]; }
    TetPoints points(const TetIndices& c) const {
        return {position(c[0]), position(c[1]), position(c[2]), position(c[3])};
    }

    const std::vector<TetId>& star(VertexId v) const { return stars_[v]; }

    /// The tetrahedra round an edge.
    void ring(VertexId a, VertexId b, std::vector<TetId>& tets) const;
    bool has_edge(VertexId a, VertexId b) const;

    /// The tetrahedron beyond the face opposite corner `k`, or `none`.
    TetId neighbour(TetId t, std::size_t k) const;

    VertexId add_vertex(const Vec3& point);
    void move(VertexId v, const Vec3& to) { mesh_.points[v] = to; }
    TetId add(const TetIndices& corners, RegionId region);
    void remove(TetId t);

    /// Closes the gaps that removals have left in the mesh's arrays. No other method may be called
    /// afterwards.
    void compact();

private:
    blocks::FlatMesh& mesh_;
    std::vector<std::vector<TetId>> stars_;
    std::vector<TetId> free_;
};

}  // namespace tomomesh::tetra
