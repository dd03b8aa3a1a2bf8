#include "tomomesh/membranes/sampling/working_image.hpp"

#include "tomomesh/membranes/memo.hpp"
#include "tomomesh/membranes/sampling/scan.hpp"
#include "tomomesh/membranes/sampling/sections.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/voxels/labels.hpp"

namespace tomomesh::membranes {
namespace {

/// Axis `a` of a reoriented image is axis `source[a]` of the original, reversed if bit `a` of
/// `flips` is set.
struct Orientation {
    std::array<std::size_t, 3> source{0, 1, 2};
    unsigned flips = 0;

    bool is_flipped(std::size_t axis) const { return (flips >> axis & 1U) != 0; }
};

/// A hash of the reoriented image: the sum over its voxels of a product of one random number for
/// each coordinate. Prefix sums along the rows then hash a run at once.
std::uint64_t hash_of(const std::vector<PlacedRun>& runs, const Grid& grid, const Orientation& to) {
    std::array<std::vector<std::uint64_t>, 3> sums;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t size = grid.size[to.source[axis]];
        const auto spacing = static_cast<float>(grid.spacing()[to.source[axis]]);
        std::vector<std::uint64_t>& sum = sums[to.source[axis]];
        sum.push_back(0);
        for (std::size_t i = 0; i < size; ++i) {
            const std::size_t index = to.is_flipped(axis) ? size - 1 - i : i;
            sum.push_back(sum.back() + Key().add(axis).add(size).add(spacing).add(index).bits);
        }
    }
    const auto span = [&](std::size_t axis, int begin, int end) {
        return sums[axis][static_cast<std::size_t>(end)] -
               sums[axis][static_cast<std::size_t>(begin)];
    };
    std::uint64_t hash = 0;
    for (const auto& [j, k, run] : runs)
        hash += span(0, run.begin, run.end) * span(1, j, j + 1) * span(2, k, k + 1);
    return hash;
}

/// Of the 48 ways to mirror and swap the axes, the one that gives the least hash. Working in that
/// orientation makes the result independent of how the image was stored.
Orientation canonical_orientation(const voxels::LabelVolume& labels, const Grid& grid) {
    std::vector<PlacedRun> runs;
    labels.for_each_run([&](const voxels::Run& run, int j, int k) { runs.push_back({j, k, run}); });
    std::vector<Orientation> all;
    Orientation next;
    do {
        for (next.flips = 0; next.flips < 8; ++next.flips) all.push_back(next);
    } while (std::ranges::next_permutation(next.source).found);
    std::vector<std::uint64_t> hashes(all.size());
    parallel_for(all.size(), [&](std::size_t i) { hashes[i] = hash_of(runs, grid, all[i]); }, 1);
    return all[static_cast<std::size_t>(std::ranges::min_element(hashes) - hashes.begin())];
}

Grid reoriented(const Grid& grid, const Orientation& to) {
    Grid result = grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        result.size[axis] = grid.size[to.source[axis]];
        result.steps[axis] = grid.steps[to.source[axis]];
        if (!to.is_flipped(axis)) continue;
        result.origin += static_cast<double>(result.size[axis] - 1) * result.steps[axis];
        result.steps[axis] = -result.steps[axis];
    }
    return result;
}

voxels::LabelVolume reoriented(const voxels::LabelVolume& labels, const Orientation& to) {
    const unsigned before = 7U ^ 1U << to.source[0];  // the voxel before number 7 in a new row
    voxels::Index3 size{};
    for (std::size_t axis = 0; axis < 3; ++axis) size[axis] = labels.size()[to.source[axis]];
    std::vector<RowCrossing> crossings;
    const auto is_crossing = [&](const voxels::Cell& c) { return c.labels[before] != c.labels[7]; };
    for (const voxels::Cell& cell : labels.mixed_cells(is_crossing)) {
        const auto index = [&](std::size_t axis, int last) {
            return to.is_flipped(axis) ? last - cell.at[to.source[axis]] : cell.at[to.source[axis]];
        };
        RowCrossing crossing{index(1, size[1] - 1), index(2, size[2] - 1), index(0, size[0]),
                             cell.labels[before], cell.labels[7]};
        if (to.is_flipped(0)) std::swap(crossing.from, crossing.into);
        crossings.push_back(crossing);
    }
    return fill_between(std::move(crossings), size);
}

/// The grid that fills the same space with voxels as near to cubes as whole numbers allow.
Grid with_cubic_voxels(const Grid& grid) {
    const Vec3 spacing = grid.spacing();
    const double finest = std::min({spacing.x, spacing.y, spacing.z});
    Grid result = grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (spacing[axis] < cubic_voxel_ratio * finest) continue;
        const auto count = static_cast<double>(grid.size[axis]);
        const double finer = std::round(count * spacing[axis] / finest);
        result.size[axis] = static_cast<std::size_t>(finer);
        result.steps[axis] = count / finer * grid.steps[axis];
        result.origin += (result.steps[axis] - grid.steps[axis]) / 2;
    }
    return result;
}

/// Resamples the smooth walls of the labels, and not their voxels, so that the steps of the coarser
/// voxels do not show.
voxels::LabelVolume resampled(voxels::LabelVolume labels, const Grid& from, const Grid& to,
                              Progress& progress) {
    if (from.size == to.size) return labels;
    TriangleList walls = voxels::extract_labels(std::move(labels), {}, {}, progress).triangles;
    for (Vec3& p : walls.points) p = to.index(from.position(p));
    return scan_convert(walls, voxels::to_index(to.size));
}

}  // namespace

WorkingImage make_working_image(const voxels::LabelVolume& labels, const Grid& grid,
                                const std::set<RegionId>& membranes, Progress& progress) {
    const Orientation orientation = canonical_orientation(labels, grid);
    const Grid turned = reoriented(grid, orientation);
    voxels::LabelVolume sheets = reoriented(labels, orientation);
    voxels::LabelVolume solids = sheets;
    sheets.relabel([&](RegionId label) { return membranes.contains(label) ? label : outside; });
    solids.relabel([&](RegionId label) { return membranes.contains(label) ? outside : label; });

    const Grid cubic = with_cubic_voxels(turned);
    const std::optional<std::size_t> axis = axis_across_sections(sheets, turned);
    return {axis ? join_outlines(sheets, turned, *axis, cubic, progress)
                 : resampled(std::move(sheets), turned, cubic, progress),
            resampled(std::move(solids), turned, cubic, progress), cubic};
}

}  // namespace tomomesh::membranes
