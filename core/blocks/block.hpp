#pragma once

#include "tomomesh/blocks/flat_mesh.hpp"

namespace tomomesh::blocks {

/// What a block may do with one of its vertices.
enum class Role : std::uint8_t {
    free,     // all its elements are the block's own, so it may be moved or removed
    held,     // it needs work, but lies on a seam and must wait for a later round
    context,  // it needs no work, and may only be read
};

/// A part of a mesh, with its own copy of the vertices. The block owns the elements at its free
/// vertices, and these elements lie within its box. Work on the block must keep them inside the
/// box. It must not change the vertices that are not free, nor the faces between such vertices.
/// Under these rules, no two blocks can interfere with each other.
struct Block {
    FlatMesh mesh;
    std::vector<Role> roles;  // by vertex; a vertex that is added later is free
    Box box;

    /// The number of vertices on triangles. They come first in `mesh.points`.
    std::size_t wall_vertices = 0;
    /// The number of triangles that the block does not own, but must not cross. They come first in
    /// `mesh.triangles`.
    std::size_t foreign_triangles = 0;

    /// The work sets this flag if it leaves any free vertex pending.
    bool needs_another_round = false;

    bool is_free(std::uint32_t v) const { return v >= roles.size() || roles[v] == Role::free; }
    bool is_held(std::uint32_t v) const { return v < roles.size() && roles[v] == Role::held; }
};

/// The walls of a block as a complex, with a guard that enforces the rules of `Block`. At first,
/// each vertex's index equals its number in the block.
class BlockWalls {
public:
    /// The walls may move by this share of their tolerance. With zero, they stay as they are.
    BlockWalls(const Block& block, double tolerance_share, const Progress& progress);

    const Surface& surface() const { return surface_; }
    edit::Guard& guard() { return guard_; }
    const edit::Guard& guard() const { return guard_; }

    /// Writes the walls back into the block. `number(vertex)` gives a vertex's number in the block,
    /// whose arrays must already be long enough.
    void store(Block& block, const std::function<std::uint32_t(Vertex)>& number) const;

private:
    Surface surface_;
    edit::Guard guard_;
};

}  // namespace tomomesh::blocks
