#pragma once

#include "tomomesh/blocks/flat_mesh.hpp"

namespace tomomesh::blocks {

/// What a block may do with one of its vertices.
enum class Role : std::uint8_t {
    free,     // all elements at it are the block's own, so it may be moved or removed
    held,     // there is work at it, but it lies on a seam and must wait for a later round
    context,  // it lies beyond the work, and is only to be looked at
};

/// A part of a mesh, on vertices of its own. Its own elements are those at its free vertices, and
/// lie within its box. Work on it must keep them there, and must keep the vertices that are not
/// free, and the faces among those, as they are. Then no two blocks can harm each other.
struct Block {
    FlatMesh mesh;
    std::vector<Role> roles;  // by vertex; one that is added later is free
    Box box;

    std::size_t wall_vertices = 0;      // come first
    std::size_t foreign_triangles = 0;  // come first; they are in the way, but not the block's own

    /// Set by work that has left pending vertices which are free.
    bool needs_another_round = false;

    bool is_free(std::uint32_t v) const { return v >= roles.size() || roles[v] == Role::free; }
    bool is_held(std::uint32_t v) const { return v < roles.size() && roles[v] == Role::held; }
};

/// The walls of a block as a complex, with a guard that holds edits to the block's terms. At first,
/// a vertex has its number in the block as its index.
class BlockWalls {
public:
    /// The walls may move by this share of their tolerance. With zero, they stay as they are.
    BlockWalls(const Block& block, double tolerance_share, const Progress& progress);

    const Surface& surface() const { return surface_; }
    edit::Guard& guard() { return guard_; }
    const edit::Guard& guard() const { return guard_; }

    /// Puts the walls back. `number(vertex)` gives a vertex's number in the block, where there must
    /// be room for it.
    void store(Block& block, const std::function<std::uint32_t(Vertex)>& number) const;

private:
    Surface surface_;
    edit::Guard guard_;
};

}  // namespace tomomesh::blocks
