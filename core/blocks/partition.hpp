#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "tomomesh/geometry/box.hpp"

namespace tomomesh::blocks {

/// An amount of work at a place.
struct Load {
    Vec3 point;
    double weight = 1;
};

/// How much work a block should hold. Small blocks spend more of their time on seams, while a few
/// large blocks leave processors idle.
struct BlockSize {
    double least = 0;
    double most = 0;
};

/// Cuts a box into blocks of about equal work, by nested axis-aligned planes. Each plane is placed
/// where it cuts through the least work. A plane therefore passes between separate bodies if it
/// can, and crosses the seams of an earlier partition instead of following them.
///
/// The blocks depend on the work alone, and never on the number of threads.
class Partition {
public:
    static constexpr std::uint32_t no_block = ~0U;

    /// Later rounds get larger blocks, so that eventually a single block holds all remaining work.
    Partition(std::vector<Load> loads, const BlockSize& size, int round, const Box& window);

    std::size_t size() const { return boxes_.size(); }
    const Box& box(std::size_t block) const { return boxes_[block]; }

    /// The block that surrounds a point; `no_block` on a plane, or outside the window.
    std::uint32_t block_of(const Vec3& p) const;

    /// Calls `visit(block)` for each block that the box touches.
    template <class Visit>
    void for_each_overlap(const Box& box, const Visit& visit) const {
        if (window_.overlaps(box)) descend(0, box, visit);
    }

private:
    /// A node is either a block or a cutting plane. A plane's lower child is the next node in the
    /// list, and its upper child is the node `above`.
    struct Node {
        std::uint32_t block = no_block;
        std::uint32_t above = 0;
        std::size_t axis = 0;
        double at = 0;
    };

    void divide(std::span<Load> loads, std::size_t parts, const Box& box);

    template <class Visit>
    void descend(std::uint32_t at, const Box& box, const Visit& visit) const {
        const Node& node = nodes_[at];
        if (node.block != no_block) return visit(node.block);
        if (box.low[node.axis] <= node.at) descend(at + 1, box, visit);
        if (box.high[node.axis] >= node.at) descend(node.above, box, visit);
    }

    Box window_;
    std::vector<Node> nodes_;
    std::vector<Box> boxes_;
};

/// Numbers sorted into lists, one for each block.
class BlockLists {
public:
    using Entry = std::pair<std::uint32_t, std::uint32_t>;  // a block, and a number

    BlockLists(std::size_t blocks, const std::vector<Entry>& entries);

    std::span<const std::uint32_t> operator[](std::size_t block) const {
        return {numbers_.data() + starts_[block], numbers_.data() + starts_[block + 1]};
    }

private:
    std::vector<std::size_t> starts_;
    std::vector<std::uint32_t> numbers_;
};

}  // namespace tomomesh::blocks
