#pragma once

#include <optional>

#include "tomomesh/blocks/block.hpp"
#include "tomomesh/blocks/partition.hpp"

namespace tomomesh::blocks {

/// Flags, by vertex, that say where a round has work to do.
struct Wanted {
    std::vector<char> all;        // the vertices that need work
    std::vector<char> reachable;  // the subset that can be free in a block within the window
};

/// Flags the pending vertices as wanted. If `with_neighbours` is set, the neighbours of reachable
/// pending vertices are wanted too. A fixed vertex is never wanted.
Wanted find_wanted(const FlatMesh& mesh, const Box& window, bool with_neighbours);

/// Cuts a mesh into blocks for one round, and stitches the results back in. A reachable vertex is
/// free in its block if all elements at the vertex lie within that block's box.
class Cutting {
public:
    /// The three arguments must not change until `stitch` is called.
    Cutting(const FlatMesh& mesh, const Wanted& wanted, const Partition& partition);

    /// How many free vertices each block has.
    const std::vector<double>& free_counts() const { return free_counts_; }

    // `cut` and `hand_in` may be called for different blocks at the same time.
    Block cut(std::size_t block);
    void hand_in(std::size_t block, Block result);

    /// Replaces each block's own elements by those that were handed in.
    void stitch(FlatMesh& mesh);

private:
    struct Result {
        /// For each vertex that the block started with, its number in the whole mesh.
        std::vector<std::uint32_t> origins;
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
    std::vector<std::uint32_t> block_of_;  // by vertex, as are the next three
    std::vector<char> is_free_;
    std::vector<char> is_own_corner_;
    std::vector<std::uint32_t> numbers_;  // a vertex's number in the block that contains it
    std::vector<double> free_counts_;
    std::optional<BlockLists> own_triangles_;
    std::optional<BlockLists> other_triangles_;  // unowned triangles that touch the block's box
    std::optional<BlockLists> own_tets_;
    std::vector<Result> results_;
};

}  // namespace tomomesh::blocks
