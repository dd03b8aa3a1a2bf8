#include "tomomesh/blocks/partition.hpp"

#include <array>
#include <bit>
#include <numeric>

namespace tomomesh::blocks {
namespace {

/// A large enough job is cut into this many blocks. It gets more only if the blocks would otherwise
/// exceed `BlockSize::most`.
constexpr double usual_blocks = 4;

/// The first four rounds use blocks of the ordinary size. Three rounds of shifted blocks leave only
/// the points where seams of all three meet, and the fourth round normally finishes those. After
/// that, the blocks double in size with each round.
constexpr int ordinary_rounds = 4;

/// A sample of this many loads places a plane to within a percent.
constexpr std::size_t sampled_loads = 60'000;

/// The work is summed in this many slabs along each axis. A plane goes through the middle of a
/// slab.
constexpr std::size_t slabs = 61;

/// How far the share of the work below a plane may be from the wanted share. At this imbalance, the
/// plane's cost doubles.
constexpr double allowed_imbalance = 0.08;

struct Plane {
    std::size_t axis = 0;
    double at = 0;
    double cost = Box::infinity;
};

/// Finds the plane of least cost. The cost is the work per unit of thickness at the plane, times a
/// penalty for missing the wanted `share_below`.
Plane cheapest_plane(std::span<const Load> loads, double share_below) {
    Box box;
    double total = 0;
    for (const Load& load : loads) {
        box.add(load.point);
        total += load.weight;
    }
    Plane best;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double width = box.size()[axis] / slabs;
        if (!(width > 0)) continue;
        std::array<double, slabs> weights{};
        for (const Load& load : loads) {
            const auto slab = static_cast<std::size_t>((load.point[axis] - box.low[axis]) / width);
            weights[std::min(slab, slabs - 1)] += load.weight / total;
        }
        double below = 0;
        for (std::size_t i = 0; i < slabs; ++i) {
            const double off = (below + weights[i] / 2 - share_below) / allowed_imbalance;
            // Even an empty slab costs a little, so that the balance still counts there.
            const double cost = (weights[i] + 0.1 / slabs) / width * (1 + off * off * off * off);
            if (cost < best.cost)
                best = {axis, box.low[axis] + (static_cast<double>(i) + 0.5) * width, cost};
            below += weights[i];
        }
    }
    return best;
}

}  // namespace

Partition::Partition(std::vector<Load> loads, const BlockSize& size, int round, const Box& window)
    : window_(window) {
    double total = 0;
    for (const Load& load : loads) total += load.weight;
    total = std::ldexp(total, -std::max(0, round + 1 - ordinary_rounds));
    const auto few = static_cast<std::size_t>(std::clamp(total / size.least, 1.0, usual_blocks));
    const std::size_t parts =
        std::max(std::bit_floor(few), static_cast<std::size_t>(std::ceil(total / size.most)));
    const std::size_t stride = loads.size() / (sampled_loads + slabs * parts) | 1U;
    for (std::size_t i = 0; i * stride < loads.size(); ++i) loads[i] = loads[i * stride];
    divide(std::span(loads).first((loads.size() + stride - 1) / stride), parts, window);
}

void Partition::divide(std::span<Load> loads, std::size_t parts, const Box& box) {
    const std::size_t lower_parts = parts / 2;
    const Plane plane =
        parts == 1
            ? Plane{}
            : cheapest_plane(loads, static_cast<double>(lower_parts) / static_cast<double>(parts));
    if (plane.cost == Box::infinity) {
        nodes_.push_back({.block = static_cast<std::uint32_t>(boxes_.size())});
        boxes_.push_back(box);
        return;
    }
    const std::size_t node = nodes_.size();
    nodes_.push_back({.axis = plane.axis, .at = plane.at});
    const auto above = std::ranges::partition(
        loads, [&](const Load& load) { return load.point[plane.axis] < plane.at; });
    std::array halves{box, box};
    halves[0].high[plane.axis] = std::min(plane.at, box.high[plane.axis]);
    halves[1].low[plane.axis] = std::max(plane.at, box.low[plane.axis]);
    divide(loads.first(loads.size() - above.size()), lower_parts, halves[0]);
    nodes_[node].above = static_cast<std::uint32_t>(nodes_.size());
    divide(loads.last(above.size()), parts - lower_parts, halves[1]);
}

std::uint32_t Partition::block_of(const Vec3& p) const {
    std::uint32_t at = 0;
    while (nodes_[at].block == no_block)
        at = p[nodes_[at].axis] < nodes_[at].at ? at + 1 : nodes_[at].above;
    return boxes_[nodes_[at].block].surrounds(p) ? nodes_[at].block : no_block;
}

BlockLists::BlockLists(std::size_t blocks, const std::vector<Entry>& entries)
    : starts_(blocks + 1), numbers_(entries.size()) {
    for (const Entry& entry : entries) ++starts_[entry.first + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    std::vector<std::size_t> next = starts_;
    for (const auto& [block, number] : entries) numbers_[next[block]++] = number;
}

}  // namespace tomomesh::blocks
