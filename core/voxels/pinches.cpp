#include "tomomesh/voxels/pinches.hpp"

#include <bit>
#include <deque>
#include <map>

namespace tomomesh::voxels {
namespace {

/// Maps the set of a cell's voxels that have one label to the voxels that take part in that label's
/// pinches. Both sets have a bit for each voxel.
constexpr std::array<std::uint8_t, 256> pinch_table = [] {
    std::array<std::uint8_t, 256> table{};
    for (unsigned set = 0; set < 256; ++set) {
        unsigned involved = 0;
        for (const unsigned face : {0x0FU, 0xF0U, 0x33U, 0xCCU, 0x55U, 0xAAU}) {
            if ((set & face) == (0x69U & face) || (set & face) == (0x96U & face)) involved |= face;
        }
        for (const unsigned opposite : {0x81U, 0x42U, 0x24U, 0x18U}) {
            if (set == opposite || set == (opposite ^ 0xFFU)) involved = 0xFFU;
        }
        table[set] = static_cast<std::uint8_t>(involved);
    }
    return table;
}();

unsigned pinched_voxels(const Cell& cell) {
    unsigned involved = 0;
    for (unsigned left = 0xFF; left != 0;) {
        const RegionId label = cell.labels[static_cast<unsigned>(std::countr_zero(left))];
        unsigned set = 0;
        for (unsigned n = 0; n < 8; ++n) set |= cell.labels[n] == label ? 1U << n : 0U;
        involved |= pinch_table[set];
        left &= ~set;
    }
    return involved;
}

/// A strict order of the labels, by runs for each voxel, so that thin labels rank high. A voxel
/// only ever passes to a label of higher rank, so the relabelling must end.
std::pair<double, RegionId> rank_of(RegionId label, const LabelCounts& counts) {
    const auto count = counts.find(label);
    if (count == counts.end()) return {0, label};
    return {static_cast<double>(count->second.runs) / static_cast<double>(count->second.voxels),
            label};
}

/// The cost of giving the voxel this label. Changes that remove many pinches and create few cost
/// least. Among equals, the change with more of that label around the voxel costs less.
int cost_of_change(const LabelVolume& volume, const Index3& voxel, RegionId label) {
    constexpr int pinch_cost = 100;  // outweighs the 64 labels of the eight cells
    int cost = 0;
    for (unsigned n = 0; n < 8; ++n) {
        Cell cell = volume.cell(corner_of(voxel, n));
        cost -= pinched_voxels(cell) != 0 ? pinch_cost : 0;
        cell.labels[n] = label;
        cost += pinched_voxels(cell) != 0 ? pinch_cost : 0;
        cost -= static_cast<int>(std::ranges::count(cell.labels, label));
    }
    return cost;
}

/// The voxel of a pinched cell to change, and its new label.
std::pair<unsigned, RegionId> best_change(const LabelVolume& volume, const Cell& cell,
                                          const LabelCounts& counts) {
    const unsigned involved = pinched_voxels(cell);
    const auto takes_part = [&](unsigned n) { return (involved >> n & 1U) != 0; };
    std::map<std::pair<unsigned, RegionId>, int> costs;
    for (unsigned n = 0; n < 8; ++n) {
        if (!takes_part(n) || !volume.contains(cell.voxel(n))) continue;
        for (unsigned m = 0; m < 8; ++m) {
            const RegionId label = cell.labels[m];
            if (!takes_part(m) || rank_of(label, counts) <= rank_of(cell.labels[n], counts))
                continue;
            if (costs.contains({n, label})) continue;
            costs[{n, label}] = cost_of_change(volume, cell.voxel(n), label);
        }
    }
    return std::ranges::min_element(costs, {}, [](const auto& c) { return c.second; })->first;
}

}  // namespace

std::vector<Relabelled> widen_pinches(LabelVolume& volume, const LabelCounts& counts,
                                      const VoxelBox& corners, const Progress& progress) {
    std::deque<Index3> waiting;
    for (const Cell& cell :
         volume.mixed_cells([](const Cell& c) { return pinched_voxels(c) != 0; })) {
        waiting.push_back(cell.at);
    }
    std::map<Index3, RegionId> before;
    for (; !waiting.empty(); waiting.pop_front()) {
        const Cell cell = volume.cell(waiting.front());
        if (pinched_voxels(cell) == 0 || !corners.contains(cell.at)) continue;
        progress.check();
        const auto [number, label] = best_change(volume, cell, counts);
        const Index3 voxel = cell.voxel(number);
        before.emplace(voxel, cell.labels[number]);
        volume.paint(voxel, label);
        for (unsigned n = 0; n < 8; ++n) waiting.push_back(corner_of(voxel, n));
    }
    std::vector<Relabelled> changes;
    changes.reserve(before.size());
    for (const auto& [voxel, label] : before) changes.push_back({voxel, label});
    return changes;
}

std::vector<Relabelled> widen_pinches(LabelVolume& volume, const Progress& progress,
                                      RegionId background) {
    LabelCounts counts;
    count_labels(volume, counts);
    counts.erase(background);
    return widen_pinches(volume, counts, VoxelBox{{}, volume.size()}.padded({1, 1, 1}), progress);
}

}  // namespace tomomesh::voxels
