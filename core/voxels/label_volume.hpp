#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/box.hpp"
#include "tomomesh/model/legend.hpp"

namespace tomomesh::voxels {

using Index3 = std::array<int, 3>;

inline Vec3 to_point(const Index3& i) {
    return {static_cast<double>(i[0]), static_cast<double>(i[1]), static_cast<double>(i[2])};
}

/// Converts a grid's size to the type that LabelVolume uses.
inline Index3 to_index(const std::array<std::size_t, 3>& size) {
    return {static_cast<int>(size[0]), static_cast<int>(size[1]), static_cast<int>(size[2])};
}

inline Index3 nearest_voxel(const Vec3& p) {
    const auto round = [](double x) { return static_cast<int>(std::floor(x + 0.5)); };
    return {round(p.x), round(p.y), round(p.z)};
}

inline Index3 shifted(const Index3& voxel, const Index3& by) {
    return {voxel[0] + by[0], voxel[1] + by[1], voxel[2] + by[2]};
}

/// The voxels from `low` up to but not including `high`.
struct VoxelBox {
    Index3 low{};
    Index3 high{};

    Index3 size() const { return {high[0] - low[0], high[1] - low[1], high[2] - low[2]}; }
    bool empty() const { return std::ranges::min(size()) <= 0; }
    bool contains(const Index3& voxel) const {
        return !within({voxel, {voxel[0] + 1, voxel[1] + 1, voxel[2] + 1}}).empty();
    }

    /// The intersection of this box with another.
    VoxelBox within(const VoxelBox& other) const {
        VoxelBox part;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            part.low[axis] = std::max(low[axis], other.low[axis]);
            part.high[axis] = std::min(high[axis], other.high[axis]);
        }
        return part;
    }

    VoxelBox padded(const Index3& by) const {
        return {{low[0] - by[0], low[1] - by[1], low[2] - by[2]},
                {high[0] + by[0], high[1] + by[1], high[2] + by[2]}};
    }

    /// This box in coordinates whose origin is the voxel `first`.
    VoxelBox seen_from(const Index3& first) const {
        return {{low[0] - first[0], low[1] - first[1], low[2] - first[2]},
                {high[0] - first[0], high[1] - first[1], high[2] - first[2]}};
    }

    /// The boxes that overlap this box, out of a regular grid that starts at voxel 0 and has these
    /// sides. They are sorted by z, y and x, and may reach beyond this box.
    std::vector<VoxelBox> bricks(const Index3& sides) const;
};

/// Voxels of one label in a row, from `begin` up to but not including `end`.
struct Run {
    int begin = 0;
    int end = 0;
    RegionId label = outside;
};

/// The runs of a row that hold any of its voxels from `begin` up to but not including `end`.
inline std::span<const Run> runs_touching(std::span<const Run> row, int begin, int end) {
    const auto first = std::ranges::upper_bound(row, begin, {}, &Run::end);
    return {first,
            std::find_if(first, row.end(), [&](const Run& run) { return run.begin >= end; })};
}

/// The eight voxels around one voxel corner. Bit a of a voxel's number is set on the far side of
/// axis a, so that voxel 7 has the indices `at`.
struct Cell {
    Index3 at{};
    std::array<RegionId, 8> labels{};

    Index3 voxel(unsigned number) const {
        const auto back = [&](unsigned axis) { return (number >> axis & 1U) == 0 ? 1 : 0; };
        return {at[0] - back(0), at[1] - back(1), at[2] - back(2)};
    }
};

/// The corner of `voxel` whose Cell has that voxel at position `number`.
inline Index3 corner_of(const Index3& voxel, unsigned number) {
    return Cell{{voxel[0] + 1, voxel[1] + 1, voxel[2] + 1}}.voxel(7 - number);
}

/// A label image held as runs, so that memory and time follow the area of its walls. Everything
/// beyond its edge is `outside`.
class LabelVolume {
public:
    /// The runs are sorted and do not overlap. No run is `outside`, and runs that touch have
    /// different labels.
    using Row = std::vector<Run>;

    /// The grain size of parallel loops over layers. It is small, since each layer is much work.
    static constexpr std::size_t layers_per_task = 4;

    explicit LabelVolume(const Index3& size);

    const Index3& size() const { return size_; }
    bool contains(const Index3& voxel) const;

    /// Row (j, k) is number j + k * size()[1].
    std::vector<Row>& rows() { return rows_; }
    const std::vector<Row>& rows() const { return rows_; }
    std::size_t row_number(int j, int k) const {
        return static_cast<std::size_t>(j) +
               static_cast<std::size_t>(k) * static_cast<std::size_t>(size_[1]);
    }
    Index3 voxel_in_row(std::size_t row, int i) const {
        const auto height = static_cast<std::size_t>(size_[1]);
        return {i, static_cast<int>(row % height), static_cast<int>(row / height)};
    }

    /// The runs of row (j, k); empty for a row beyond the edge of the volume.
    std::span<const Run> row(int j, int k) const {
        if (j < 0 || k < 0 || j >= size_[1] || k >= size_[2]) return {};
        return rows_[row_number(j, k)];
    }

    RegionId at(const Index3& voxel) const;
    Cell cell(const Index3& corner) const;

    /// Overwrites part of a row.
    void paint(int j, int k, const Run& run);
    void paint(const Index3& voxel, RegionId label) {
        paint(voxel[1], voxel[2], {voxel[0], voxel[0] + 1, label});
    }

    /// As `paint`, but overwrites only the voxels whose present label satisfies `covers`.
    void paint_over(int j, int k, const Run& run, const std::function<bool(RegionId)>& covers);

    /// Precondition for both: the box lies within the volume.
    LabelVolume part(const VoxelBox& box) const;
    void paste(const LabelVolume& part, const Index3& first);

    /// Adds a run after the last one of the row.
    static void append(Row& row, const Run& run);

    /// Calls `visit(run, j, k)` for each run, in order.
    template <class Visit>
    void for_each_run(const Visit& visit) const {
        for (int k = 0; k < size_[2]; ++k) {
            for (int j = 0; j < size_[1]; ++j) {
                for (const Run& run : row(j, k)) visit(run, j, k);
            }
        }
    }

    /// Replaces each label but `outside` by `to(label)`.
    template <class Map>
    void relabel(const Map& to) {
        for (Row& row : rows_) {
            Row old;
            old.swap(row);
            for (const Run& run : old) append(row, {run.begin, run.end, to(run.label)});
        }
    }

    /// The cells that hold more than one label and pass the test, by rising k, j and i.
    template <class Test>
    std::vector<Cell> mixed_cells(const Test& test) const {
        const auto layer = [&](std::size_t k, std::vector<Cell>& found) {
            for (int j = 0; j <= size_[1]; ++j) {
                walk(j, static_cast<int>(k), [&](const Cell& cell) {
                    if (test(cell)) found.push_back(cell);
                });
            }
        };
        return parallel_collect<Cell>(static_cast<std::size_t>(size_[2]) + 1, layer,
                                      layers_per_task);
    }

private:
    /// Visits the mixed cells of one line, skipping the stretches in which four rows agree.
    template <class Visit>
    void walk(int j, int k, const Visit& visit) const {
        std::array rows{row(j - 1, k - 1), row(j, k - 1), row(j - 1, k), row(j, k)};
        Cell cell{{0, j, k}};
        for (int& i = cell.at[0]; i <= size_[0];) {
            int change = size_[0] + 1;
            for (std::size_t r = 0; r < 4; ++r) {
                if (!rows[r].empty() && rows[r].front().end <= i) rows[r] = rows[r].subspan(1);
                const bool within = !rows[r].empty() && rows[r].front().begin <= i;
                cell.labels[2 * r] = cell.labels[2 * r + 1];
                cell.labels[2 * r + 1] = within ? rows[r].front().label : outside;
                if (rows[r].empty()) continue;
                change = std::min(change, within ? rows[r].front().end : rows[r].front().begin);
            }
            const bool mixed = std::ranges::count(cell.labels, cell.labels[0]) < 8;
            if (mixed) visit(cell);
            i = mixed ? i + 1 : change;
        }
    }

    Index3 size_;
    std::vector<Row> rows_;
};

/// Label 1 wherever there is any label.
inline LabelVolume mask_of(LabelVolume volume) {
    volume.relabel([](RegionId) { return 1; });
    return volume;
}

/// Gives a label to every voxel that has none.
void fill_background(LabelVolume& volume, RegionId label);

/// How much there is of one label.
struct LabelCount {
    std::size_t voxels = 0;
    std::size_t runs = 0;
    Index3 voxel{};  // any one voxel of the label
};

using LabelCounts = std::map<RegionId, LabelCount>;

/// Adds the volume's labels to the counts.
void count_labels(const LabelVolume& volume, LabelCounts& counts);

/// A connected component of one label, whose voxels touch by faces, edges or corners.
struct VoxelBody {
    RegionId label = outside;
    std::size_t voxels = 0;
    Index3 first{};  // one of its voxels
};

/// Replaces each label by the number of its body, from 1. Entry 0 stands for `outside`.
/// The voxels of the label `space` join by their faces only, as empty space does in the extractor.
std::vector<VoxelBody> number_bodies(LabelVolume& volume, RegionId space = outside);

/// Gives each body or cavity of fewer than `least` voxels to the label that surrounds most of it.
/// Returns the bodies and cavities whose label changed. For `space`, see `number_bodies`.
std::vector<VoxelBody> drop_islands(LabelVolume& volume, std::size_t least,
                                    RegionId space = outside);

}  // namespace tomomesh::voxels
