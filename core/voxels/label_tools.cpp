#include "tomomesh/voxels/label_tools.hpp"

#include <fmt/core.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/model/sources/image.hpp"

namespace tomomesh::voxels {
namespace {

/// A relative allowance for rounding, so that a length typed as a whole number of voxels reaches
/// the last of those voxels.
constexpr double length_rounding = 1e-6;

/// In voxels. A brick of this side, with a halo of a few voxels, stays in the cache.
constexpr int least_brick_side = 48;

/// The labels of a box, one for each voxel.
struct DenseLabels {
    explicit DenseLabels(const LabelVolume& volume)
        : size(volume.size()),
          labels(volume.rows().size() * static_cast<std::size_t>(size[0]), outside) {
        volume.for_each_run([&](const Run& run, int j, int k) {
            std::fill_n(&labels[offset({run.begin, j, k})], run.end - run.begin, run.label);
        });
    }

    std::size_t stride(std::size_t axis) const {
        return static_cast<std::size_t>(axis == 0 ? 1 : (axis == 1 ? size[0] : size[0] * size[1]));
    }
    std::size_t offset(const Index3& v) const {
        return static_cast<std::size_t>(v[0]) + static_cast<std::size_t>(v[1]) * stride(1) +
               static_cast<std::size_t>(v[2]) * stride(2);
    }

    Index3 size;
    std::vector<RegionId> labels;
};

/// Cuts the volume into boxes (bricks), and replaces each by `treat(labels, brick)`. `labels` holds
/// the brick and a halo of `reach` voxels. A brick is skipped if those labels are all equal.
template <class Treat>
void treat_bricks(LabelVolume& volume, const Index3& reach, const Progress& progress,
                  const Treat& treat) {
    const VoxelBox whole{{}, volume.size()};
    Index3 sides{};
    double bytes = 4 * sizeof(RegionId);  // for the labels and the distances, before and after
    for (std::size_t axis = 0; axis < 3; ++axis) {
        sides[axis] = std::max(least_brick_side, 2 * reach[axis]);
        bytes *= std::min(volume.size()[axis], sides[axis] + 2 * reach[axis]);
    }
    require_memory(bytes, fmt::format("a reach of {} voxels", std::ranges::max(reach)),
                   "Give a shorter length, in the image's own unit.");
    const std::vector<VoxelBox> bricks = whole.bricks(sides);
    std::vector<std::optional<LabelVolume>> results(bricks.size());
    parallel_tasks(bricks.size(), bytes, [&](std::size_t i) {
        progress.check();
        const VoxelBox around = bricks[i].padded(reach).within(whole);
        const DenseLabels dense(volume.part(around));
        if (std::ranges::count(dense.labels, dense.labels[0]) == std::ssize(dense.labels)) return;
        results[i] = treat(dense, bricks[i].within(whole).seen_from(around.low));
    });
    for (std::size_t i = 0; i < bricks.size(); ++i) {
        if (results[i]) volume.paste(*results[i], bricks[i].low);
    }
}

/// The nearest label that has been found for a voxel so far, and its squared distance.
struct Nearest {
    float squared = std::numeric_limits<float>::infinity();
    RegionId label = outside;
};

/// One pass of a separable distance transform (Saito and Toriwaki 1994). Of two labels that are
/// equally near, the one at the lower index wins, so that no label is favoured for its number.
std::vector<Nearest> spread_along(const std::vector<Nearest>& before, const DenseLabels& dense,
                                  std::size_t axis, double step, int reach) {
    std::vector<Nearest> after = before;
    const std::size_t stride = dense.stride(axis);
    for (std::size_t i = 0; i < after.size(); ++i) {
        if (before[i].squared == 0) continue;
        const auto at = static_cast<int>(i / stride % static_cast<std::size_t>(dense.size[axis]));
        for (int d = 1; d <= reach; ++d) {
            const auto squared = static_cast<float>(d * step * d * step);
            if (squared >= after[i].squared) break;
            const auto offer = [&](const Nearest& other) {
                if (other.squared + squared < after[i].squared)
                    after[i] = {other.squared + squared, other.label};
            };
            if (at >= d) offer(before[i - static_cast<std::size_t>(d) * stride]);
            if (at + d < dense.size[axis]) offer(before[i + static_cast<std::size_t>(d) * stride]);
        }
    }
    return after;
}

/// Counts the voxels of each label in a ball that slides along a row.
class Votes {
public:
    void add(RegionId label, int count) {
        const auto row = std::ranges::find(rows_, label, &Row::first);
        (row == rows_.end() ? rows_.emplace_back(label, 0) : *row).second += count;
    }

    /// The most common label. In a tie the voxel's `own` label wins, and otherwise the lower label.
    RegionId winner(RegionId own) {
        std::erase_if(rows_, [](const Row& row) { return row.second == 0; });
        return std::ranges::max(rows_, {},
                                [&](const Row& row) {
                                    return std::tuple(row.second, row.first == own, -row.first);
                                })
            .first;
    }

private:
    using Row = std::pair<RegionId, int>;
    std::vector<Row> rows_;
};

/// One row of a ball: its offsets along y and z, and half its length.
struct Chord {
    int j;
    int k;
    int half;
};

std::vector<Chord> chords_of_ball(const Vec3& spacing, double radius) {
    const Index3 reach = reach_of(radius, spacing);
    std::vector<Chord> chords;
    for (int k = -reach[2]; k <= reach[2]; ++k) {
        for (int j = -reach[1]; j <= reach[1]; ++j) {
            const double left = radius * radius * (1 + length_rounding) -
                                squared_norm({0, j * spacing.y, k * spacing.z});
            if (left >= 0)
                chords.push_back(
                    {j, k, std::min(reach[0], static_cast<int>(std::sqrt(left) / spacing.x))});
        }
    }
    return chords;
}

/// Appends the smoothed labels of one row to `result`. The image's outermost voxels are repeated
/// beyond its edge, so that a body cut off by the edge is not rounded there.
void smooth_row(const DenseLabels& dense, const std::vector<Chord>& chords, const Index3& first,
                int length, LabelVolume::Row& result) {
    std::vector<const RegionId*> rows;
    rows.reserve(chords.size());
    const auto at = [&](std::size_t c, int i) {
        return rows[c][std::clamp(i, 0, dense.size[0] - 1)];
    };
    Votes votes;
    for (const auto& [j, k, half] : chords) {
        rows.push_back(
            &dense.labels[dense.offset({0, std::clamp(first[1] + j, 0, dense.size[1] - 1),
                                        std::clamp(first[2] + k, 0, dense.size[2] - 1)})]);
        for (int i = -half; i <= half; ++i) votes.add(at(rows.size() - 1, first[0] + i), 1);
    }
    const RegionId* own = &dense.labels[dense.offset(first)];
    for (int i = 0; i < length; ++i) {
        LabelVolume::append(result, {i, i + 1, votes.winner(own[i])});
        for (std::size_t c = 0; c < chords.size(); ++c) {
            const RegionId leaving = at(c, first[0] + i - chords[c].half);
            const RegionId entering = at(c, first[0] + i + chords[c].half + 1);
            if (leaving == entering) continue;
            votes.add(leaving, -1);
            votes.add(entering, 1);
        }
    }
}

}  // namespace

Index3 reach_of(double length, const Vec3& spacing) {
    const auto along = [&](double step) {
        return static_cast<int>(
            std::min(length * (1 + length_rounding) / step, double{Grid::longest_side}));
    };
    return {along(spacing.x), along(spacing.y), along(spacing.z)};
}

void grow_labels(LabelVolume& volume, const Vec3& spacing, double length,
                 const Progress& progress) {
    const Index3 reach = reach_of(length, spacing);
    treat_bricks(volume, reach, progress, [&](const DenseLabels& dense, const VoxelBox& brick) {
        std::vector<Nearest> nearest(dense.labels.size());
        for (std::size_t i = 0; i < nearest.size(); ++i) {
            if (dense.labels[i] != outside) nearest[i] = {0, dense.labels[i]};
        }
        for (std::size_t axis = 0; axis < 3; ++axis) {
            progress.check();
            nearest = spread_along(nearest, dense, axis, spacing[axis] / length,
                                   std::min(reach[axis], dense.size[axis]));
        }
        LabelVolume result(brick.size());
        for (std::size_t r = 0; r < result.rows().size(); ++r) {
            const Index3 at = result.voxel_in_row(r, 0);
            const Nearest* row =
                &nearest[dense.offset({brick.low[0], brick.low[1] + at[1], brick.low[2] + at[2]})];
            for (int i = 0; i < result.size()[0]; ++i) {
                if (row[i].squared <= 1 + length_rounding)
                    LabelVolume::append(result.rows()[r], {i, i + 1, row[i].label});
            }
        }
        return result;
    });
}

void smooth_labels(LabelVolume& volume, const Vec3& spacing, double radius,
                   const Progress& progress) {
    const double diagonal = norm(
        {volume.size()[0] * spacing.x, volume.size()[1] * spacing.y, volume.size()[2] * spacing.z});
    const std::vector<Chord> chords = chords_of_ball(spacing, std::min(radius, diagonal));
    treat_bricks(volume, reach_of(radius, spacing), progress,
                 [&](const DenseLabels& dense, const VoxelBox& brick) {
                     LabelVolume result(brick.size());
                     for (std::size_t r = 0; r < result.rows().size(); ++r) {
                         progress.check();
                         const Index3 at = result.voxel_in_row(r, 0);
                         smooth_row(dense, chords,
                                    {brick.low[0], brick.low[1] + at[1], brick.low[2] + at[2]},
                                    result.size()[0], result.rows()[r]);
                     }
                     return result;
                 });
}

}  // namespace tomomesh::voxels
