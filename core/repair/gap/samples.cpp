#include "tomomesh/repair/gap/samples.hpp"

#include "tomomesh/voxels/row_crossings.hpp"

namespace tomomesh::repair {
namespace {

/// A sample is in a core if it lies this many spacings inside its cell. A part with no such samples
/// is too thin to mesh, and does not count as a connection.
constexpr double core_depth = 0.2;

/// The innermost sampled cell that is or holds this one.
RegionId sampled_holder(const Samples& samples, const Nesting& nesting, RegionId cell) {
    while (cell != outside && !samples.cells.contains(cell)) cell = nesting.parent(cell);
    return cell;
}

/// Labels one run of samples. The field changes by at most the distance moved, so its value tells
/// how many following samples must have the same label. Those samples are not evaluated.
void retreat_run(Samples& samples, const RetreatField& field, std::size_t row,
                 const voxels::Run& run) {
    const Nesting& nesting = field.nesting();
    const Vec3 spacing = samples.grid.spacing();
    const double core = core_depth * std::min({spacing.x, spacing.y, spacing.z});
    const RegionId innermost = sampled_holder(samples, nesting, nesting.cell_of(run.label));
    for (int i = run.begin; i < run.end && innermost != outside;) {
        const Vec3 p = samples.position(samples.regions.voxel_in_row(row, i));
        RegionId cell = innermost;
        double value = 0;
        double unchanged = Box::infinity;
        for (; cell != outside; cell = sampled_holder(samples, nesting, nesting.parent(cell))) {
            value = field.at(cell, p, run.label);
            unchanged = std::min(unchanged, value > 0 ? value : -value - core);
            if (value <= 0) break;
        }
        const int end =
            std::min(run.end, i + 1 + static_cast<int>(std::max(0.0, unchanged) / spacing.x));
        voxels::LabelVolume::append(samples.kept.rows()[row], {i, end, cell});
        voxels::LabelVolume::append(samples.cores.rows()[row],
                                    {i, end, value <= -core ? cell : outside});
        i = end;
    }
}

}  // namespace

Samples sample_regions(const TriangleList& list, const Grid& grid, std::set<RegionId> cells,
                       const Progress& progress) {
    const voxels::LabelVolume empty(voxels::to_index(grid.size));
    Samples samples{grid, std::move(cells), empty, empty, empty};
    // The outermost samples are moved inwards from the cuts by these shares of the spacing. The
    // amounts are irregular, so that no row of samples passes through an edge of the surface.
    constexpr Vec3 from_low{1.13e-5, 1.37e-5, 1.71e-5};
    constexpr Vec3 from_high{1.59e-5, 1.93e-5, 1.27e-5};
    std::vector<Vec3> points;
    points.reserve(list.points.size());
    for (const Vec3& p : list.points) {
        Vec3& at = points.emplace_back(grid.index(p) - from_low);
        for (std::size_t axis = 0; axis < 3; ++axis)
            at[axis] /=
                1 - (from_low[axis] + from_high[axis]) / static_cast<double>(grid.size[axis] - 1);
    }
    // A crossing holds the row, the position along the row, and the region that follows.
    using Crossing = std::tuple<std::size_t, double, RegionId>;
    auto crossings = parallel_collect<Crossing>(list.size(), [&](std::size_t t, auto& found) {
        progress.check();
        const auto& [a, b, c] = list.triangles[t];
        const TrianglePoints p{points[a], points[b], points[c]};
        const bool faces_on = (area_normal(p).x > 0) == (grid.signed_voxel_volume() > 0);
        voxels::for_each_row_crossing(p, empty, [&](std::size_t row, double x) {
            found.emplace_back(row, x, faces_on ? list.walls[t].front : list.walls[t].back);
        });
    });
    std::ranges::sort(crossings);
    const auto sample_after = [&](double x) {
        return static_cast<int>(std::clamp<double>(std::ceil(x), 0, empty.size()[0]));
    };
    for (std::size_t i = 0; i + 1 < crossings.size(); ++i) {
        const auto& [row, x, region] = crossings[i];
        const voxels::Run run{sample_after(x), sample_after(std::get<1>(crossings[i + 1])), region};
        if (std::get<0>(crossings[i + 1]) == row && run.begin < run.end)
            voxels::LabelVolume::append(samples.regions.rows()[row], run);
    }
    return samples;
}

void retreat(Samples& samples, const RetreatField& field, const std::vector<char>& rows,
             const Progress& progress) {
    constexpr std::size_t rows_per_task = 32;
    const auto retreat_row = [&](std::size_t row) {
        if (!rows.empty() && rows[row] == 0) return;
        progress.check();
        samples.kept.rows()[row].clear();
        samples.cores.rows()[row].clear();
        for (const voxels::Run& run : samples.regions.rows()[row])
            retreat_run(samples, field, row, run);
    };
    parallel_for(samples.regions.rows().size(), retreat_row, rows_per_task);
    for (const Bridge& bridge : field.bridges()) {
        for_each_sample_near(samples, bridge, field.bridge_radius(),
                             [&](const voxels::Index3& sample) {
                                 const Vec3 p = samples.position(sample);
                                 if (distance(p, closest_on_segment(p, bridge.from, bridge.to)) >
                                     field.bridge_radius())
                                     return;
                                 samples.kept.paint(sample, bridge.cell);
                                 samples.cores.paint(sample, bridge.cell);
                             });
    }
}

void for_each_sample_near(const Samples& samples, const Bridge& bridge, double reach,
                          const std::function<void(const voxels::Index3&)>& visit) {
    const Box ends = bounds({samples.grid.index(bridge.from), samples.grid.index(bridge.to),
                             samples.grid.index(bridge.to)});
    voxels::VoxelBox box;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double steps = reach / samples.grid.spacing()[axis];
        box.low[axis] = static_cast<int>(std::floor(ends.low[axis] - steps));
        box.high[axis] = static_cast<int>(std::ceil(ends.high[axis] + steps)) + 1;
    }
    for (const voxels::VoxelBox& one : box.within({{}, samples.kept.size()}).bricks({1, 1, 1}))
        visit(one.low);
}

}  // namespace tomomesh::repair
