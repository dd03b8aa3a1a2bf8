#pragma once

#include <optional>

#include "tomomesh/blocks/block.hpp"
#include "tomomesh/blocks/partition.hpp"

namespace tomomesh::blocks {

/// Flags by vertex.
struct Wanted {
    std::vector<char> all;        // where there is work
    std::vector<char> reachable;  // those of them that a block within the window could free
};

/// The pending vertices and, if asked, the neighbours of those that are reachable. A fixed vertex
/// is never wanted.
Wanted find_wanted(const FlatMesh& mesh, const Box& window, bool with_neighbours);

/// One round's cutting of a mesh into blocks, and their way back. A reachable vertex is free in its
/// block if all elements at it lie within that block's box.
class Cutting {
public:
    /// All three must stay as they are until `stitch`.
    Cutting(const FlatMesh& mesh, const Wanted& wanted, const Partition& partition);

    /// How many free vertices each block has.
    const std::vector<double>& free_counts() const { return free_counts_; }

    // These two may be called for different blocks at once.
    Block cut(std::size_t block);
    void hand_in(std::size_t block, Block result);

    /// Replaces each block's own elements by those that were handed in.
    void stitch(FlatMesh& mesh);

private:
    struct Result {
        std::vector<std::uint32_t> origins;  // in the whole mesh, of the block's first vertices
        std::optional<Block> block;
    };

    template <std::size_t N>
    std::uint32_t owner_of(const std::array<std::uint32_t, N>& corners) const {
        for (const std::uint32_t v : corners) {
            if (is_free_[v] != 0) return block_of_[v];
        }
        return Partition::no_block;
    }

    Box box_of(std::size_t block) const;
    std::vector<std::uint32_t> foreign_triangles_of(std::size_t block);

    const FlatMesh& mesh_;
    const std::vector<char>& wanted_;
    const Partition& partition_;
    std::vector<std::uint32_t> block_of_;  // by vertex, as are the next
    std::vector<char> is_free_;
    std::vector<char> is_own_corner_;
    std::vector<std::uint32_t> numbers_;  // in the block that surrounds it
    std::vector<double> free_counts_;
    std::optional<BlockLists> own_triangles_;
    std::optional<BlockLists> other_triangles_;  // that touch the box
    std::optional<BlockLists> own_tets_;
    std::vector<Result> results_;
};

}  // namespace tomomesh::blocks
