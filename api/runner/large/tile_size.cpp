#include "tomomesh/runner/large/tile_size.hpp"

#include <fmt/core.h>

#include <atomic>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/voxels/block_walls.hpp"

namespace tomomesh::runner {
namespace {

using voxels::Index3;
using voxels::VoxelBox;

/// In voxels. The work is counted in cubes of this side, and the sides of tiles are multiples of
/// it.
constexpr int grain = 16;

/// Larger windows save little at their seams, leave fewer jobs to share out, and lose more to a
/// kill.
constexpr double largest_window_bytes = 2 * gigabyte;

/// A number for each box of a regular grid.
struct Loads {
    Index3 size;
    std::vector<float> values = std::vector<float>(index({0, 0, size[2]}));

    std::size_t index(const Index3& at) const {
        const auto wide = [](int n) { return static_cast<std::size_t>(n); };
        return wide(at[0]) + wide(size[0]) * (wide(at[1]) + wide(size[1]) * wide(at[2]));
    }
    float& operator[](const Index3& at) { return values[index(at)]; }
    float operator[](const Index3& at) const { return values[index(at)]; }

    double sum(const VoxelBox& box) const {
        double total = 0;
        for (int k = box.low[2]; k < box.high[2]; ++k) {
            for (int j = box.low[1]; j < box.high[1]; ++j) {
                for (int i = box.low[0]; i < box.high[0]; ++i) total += (*this)[{i, j, k}];
            }
        }
        return total;
    }
};

Index3 grain_of(const Index3& voxel) {
    return {voxel[0] / grain, voxel[1] / grain, voxel[2] / grain};
}

Loads count_bytes(const LabelStore& labels, const MemoryRates& rates, Progress& progress) {
    const Index3 last = voxels::shifted(labels.whole().high, {-1, -1, -1});
    Loads loads{voxels::shifted(grain_of(last), {1, 1, 1})};
    const std::vector<VoxelBox> bricks = labels.bricks(labels.whole());
    for (std::size_t i = 0; i < bricks.size(); ++i) {
        progress.update(static_cast<double>(i) / static_cast<double>(bricks.size()));
        const VoxelBox around = bricks[i].padded({1, 1, 1}).within(labels.whole());
        labels.read(around).mixed_cells([&](const voxels::Cell& cell) {
            Index3 voxel = voxels::shifted(cell.at, around.low);
            std::ranges::transform(voxel, last, voxel.begin(), std::ranges::min);
            if (bricks[i].contains(voxel)) std::atomic_ref(loads[grain_of(voxel)]) += 1;
            return false;
        });
    }
    for (float& load : loads.values) {
        if (load > 0) load *= static_cast<float>(rates.per_wall_corner);
        load += static_cast<float>(rates.per_voxel * grain * grain * grain);
    }
    return loads;
}

/// Tiles of about this length, and all about as long as the last.
Tiling tiling_for(double length, const Index3& size, const Vec3& spacing) {
    Tiling tiling{size, {}, spacing};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double count = std::max(2.0, std::ceil(size[axis] * spacing[axis] / length));
        tiling.sides[axis] = grain * static_cast<int>(std::ceil(size[axis] / count / grain));
    }
    return tiling;
}

/// The memory of the most demanding window. A window's walls are first extracted with their halo.
double peak_bytes(const Tiling& tiling, const Loads& loads) {
    static_assert(2 * voxels::block_halo <= grain);
    double peak = 0;
    for (int round = 0; round < Tiling::rounds_in_cycle; ++round) {
        for (const VoxelBox& window : tiling.windows(round)) {
            const VoxelBox box = tiling.voxels_of(window);
            const VoxelBox grains{
                grain_of(box.low),
                grain_of(voxels::shifted(box.high, {grain - 1, grain - 1, grain - 1}))};
            const double own = loads.sum(grains);
            peak = std::max(
                peak,
                round > 0
                    ? own
                    : (own + loads.sum(grains.padded({1, 1, 1}).within({{}, loads.size}))) / 2);
        }
    }
    return peak;
}

}  // namespace

Tiling choose_tiling(const LabelStore& labels, const Vec3& spacing, const MemoryRates& rates,
                     Progress& progress) {
    constexpr double shrinking = 0.9;  // from one try to the next
    const char* const advice = "Give more --memory, or a larger --edge-length or --max-volume.";
    const Loads loads = count_bytes(labels, rates, progress);
    const double budget = std::min(largest_window_bytes, usable_memory() - program_bytes);
    const Index3 size = labels.whole().size();
    Tiling tiling;
    for (double length = norm({size[0] * spacing.x, size[1] * spacing.y, size[2] * spacing.z});;
         length *= shrinking) {
        progress.check();
        const Index3 tried = std::exchange(tiling, tiling_for(length, size, spacing)).sides;
        if (tiling.sides == tried) continue;
        const double peak = peak_bytes(tiling, loads);
        if (peak <= budget) break;
        if (std::ranges::max(tiling.sides) > grain) continue;
        require_memory(program_bytes + peak, "the smallest block", advice);
        break;
    }
    return tiling;
}

}  // namespace tomomesh::runner
