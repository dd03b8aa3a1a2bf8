#include "tomomesh/voxels/label_volume.hpp"

#include <unordered_map>

#include "tomomesh/base/disjoint_sets.hpp"

namespace tomomesh::voxels {
namespace {

/// Calls `visit` with the indices of each two runs of neighbouring rows that have the same label
/// and touch, even at a corner.
template <class Visit>
void for_touching_runs(std::span<const Run> a, std::span<const Run> b, const Visit& visit) {
    std::size_t from = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        while (from < b.size() && b[from].end < a[i].begin) ++from;
        for (std::size_t j = from; j < b.size() && b[j].begin <= a[i].end; ++j) {
            if (a[i].label == b[j].label) visit(i, j);
        }
    }
}

/// For each small body, how many faces it shares with the large bodies of each label.
std::map<RegionId, std::map<RegionId, std::size_t>> count_contacts(
    const LabelVolume& volume, const std::vector<VoxelBody>& bodies, std::size_t least) {
    std::map<RegionId, std::map<RegionId, std::size_t>> contacts;
    const auto count_faces_of = [&](const Index3& voxel, RegionId island) {
        for (std::size_t side = 0; side < 6; ++side) {
            Index3 next = voxel;
            next[side / 2] += side % 2 == 0 ? -1 : 1;
            const VoxelBody& other = bodies[static_cast<std::size_t>(volume.at(next))];
            if (other.voxels >= least) ++contacts[island][other.label];
        }
    };
    for (std::size_t r = 0; r < volume.rows().size(); ++r) {
        for (const Run& run : volume.rows()[r]) {
            if (bodies[static_cast<std::size_t>(run.label)].voxels >= least) continue;
            for (int i = run.begin; i < run.end; ++i)
                count_faces_of(volume.voxel_in_row(r, i), run.label);
        }
    }
    return contacts;
}

}  // namespace

LabelVolume::LabelVolume(const Index3& size) : size_(size), rows_(row_number(0, size[2])) {}

bool LabelVolume::contains(const Index3& voxel) const {
    return std::ranges::min(voxel) >= 0 && voxel[0] < size_[0] && voxel[1] < size_[1] &&
           voxel[2] < size_[2];
}

RegionId LabelVolume::at(const Index3& voxel) const {
    const auto runs = row(voxel[1], voxel[2]);
    const auto run = std::ranges::upper_bound(runs, voxel[0], {}, &Run::end);
    return run != runs.end() && run->begin <= voxel[0] ? run->label : outside;
}

Cell LabelVolume::cell(const Index3& corner) const {
    Cell cell{corner};
    for (unsigned n = 0; n < 8; ++n) cell.labels[n] = at(cell.voxel(n));
    return cell;
}

void LabelVolume::append(Row& row, const Run& run) {
    if (run.label == outside || run.begin >= run.end) return;
    if (!row.empty() && row.back().end == run.begin && row.back().label == run.label) {
        row.back().end = run.end;
    } else {
        row.push_back(run);
    }
}

void LabelVolume::paint(int j, int k, const Run& run) {
    Row& row = rows_[row_number(j, k)];
    Row painted;
    painted.reserve(row.size() + 2);
    for (const Run& old : row)
        append(painted, {old.begin, std::min(old.end, run.begin), old.label});
    append(painted, run);
    for (const Run& old : row) append(painted, {std::max(old.begin, run.end), old.end, old.label});
    row = std::move(painted);
}

void LabelVolume::paint_over(int j, int k, const Run& run,
                             const std::function<bool(RegionId)>& covers) {
    for (int begin = run.begin, end = 0; begin < run.end; begin = end) {
        const auto runs = row(j, k);
        const auto next = std::ranges::upper_bound(runs, begin, {}, &Run::end);
        const bool within = next != runs.end() && next->begin <= begin;
        end = next == runs.end() ? run.end : std::min(run.end, within ? next->end : next->begin);
        if (covers(within ? next->label : outside)) paint(j, k, {begin, end, run.label});
    }
}

std::vector<VoxelBox> VoxelBox::bricks(const Index3& sides) const {
    std::vector<VoxelBox> all;
    for (int k = low[2] / sides[2] * sides[2]; k < high[2]; k += sides[2]) {
        for (int j = low[1] / sides[1] * sides[1]; j < high[1]; j += sides[1]) {
            for (int i = low[0] / sides[0] * sides[0]; i < high[0]; i += sides[0])
                all.push_back({{i, j, k}, {i + sides[0], j + sides[1], k + sides[2]}});
        }
    }
    return all;
}

LabelVolume LabelVolume::part(const VoxelBox& box) const {
    LabelVolume result(box.size());
    for (std::size_t r = 0; r < result.rows_.size(); ++r) {
        const Index3 first = result.voxel_in_row(r, 0);
        const auto runs = row(box.low[1] + first[1], box.low[2] + first[2]);
        for (const Run& run : runs_touching(runs, box.low[0], box.high[0])) {
            result.rows_[r].push_back({std::max(run.begin, box.low[0]) - box.low[0],
                                       std::min(run.end, box.high[0]) - box.low[0], run.label});
        }
    }
    return result;
}

void LabelVolume::paste(const LabelVolume& part, const Index3& first) {
    const int end = first[0] + part.size_[0];
    Row joined;
    for (std::size_t r = 0; r < part.rows_.size(); ++r) {
        const Index3 at = part.voxel_in_row(r, 0);
        Row& own = rows_[row_number(first[1] + at[1], first[2] + at[2])];
        joined.clear();
        for (const Run& run : own)
            append(joined, {run.begin, std::min(run.end, first[0]), run.label});
        for (const Run& run : part.rows_[r])
            append(joined, {first[0] + run.begin, first[0] + run.end, run.label});
        for (const Run& run : own) append(joined, {std::max(run.begin, end), run.end, run.label});
        own = joined;
    }
}

void fill_background(LabelVolume& volume, RegionId label) {
    for (LabelVolume::Row& row : volume.rows()) {
        LabelVolume::Row old;
        old.swap(row);
        int end = 0;
        for (const Run& run : old) {
            LabelVolume::append(row, {end, run.begin, label});
            row.push_back(run);
            end = run.end;
        }
        LabelVolume::append(row, {end, volume.size()[0], label});
    }
}

void count_labels(const LabelVolume& volume, LabelCounts& counts) {
    std::unordered_map<RegionId, LabelCount*> known;  // faster than searching `counts`
    volume.for_each_run([&](const Run& run, int j, int k) {
        LabelCount*& count = known[run.label];
        if (count == nullptr) count = &counts[run.label];
        count->voxels += static_cast<std::size_t>(run.end - run.begin);
        ++count->runs;
        count->voxel = {run.begin, j, k};
    });
}

std::vector<VoxelBody> number_bodies(LabelVolume& volume, RegionId space) {
    auto& rows = volume.rows();
    std::vector<std::size_t> first(rows.size() + 1);
    for (std::size_t r = 0; r < rows.size(); ++r) first[r + 1] = first[r] + rows[r].size();
    DisjointSets sets(first.back());
    for (std::size_t r = 0; r < rows.size(); ++r) {
        if (rows[r].empty()) continue;
        const auto [i, j, k] = volume.voxel_in_row(r, 0);
        for (const auto& [dj, dk] : {std::pair{-1, 0}, {-1, -1}, {0, -1}, {1, -1}}) {
            const auto other = volume.row(j + dj, k + dk);
            if (other.empty()) continue;
            const std::size_t other_first = first[volume.row_number(j + dj, k + dk)];
            const bool rows_share_faces = dj == 0 || dk == 0;
            for_touching_runs(rows[r], other, [&](std::size_t a, std::size_t b) {
                const Run& run = rows[r][a];
                const bool share_face =
                    rows_share_faces && run.begin < other[b].end && other[b].begin < run.end;
                if (run.label != space || share_face) sets.join(first[r] + a, other_first + b);
            });
        }
    }
    std::uint32_t count = 0;
    const auto number = sets.numbers(count);
    std::vector<VoxelBody> bodies(count + 1);
    for (std::size_t r = 0, n = 0; r < rows.size(); ++r) {
        for (Run& run : rows[r]) {
            VoxelBody& body = bodies[number[n] + 1];
            if (body.voxels == 0) body = {run.label, 0, volume.voxel_in_row(r, run.begin)};
            body.voxels += static_cast<std::size_t>(run.end - run.begin);
            run.label = static_cast<RegionId>(number[n++] + 1);
        }
    }
    return bodies;
}

std::vector<VoxelBody> drop_islands(LabelVolume& volume, std::size_t least, RegionId space) {
    constexpr RegionId background = -1;
    fill_background(volume, background);
    std::vector<VoxelBody> bodies = number_bodies(volume, space);
    auto contacts = count_contacts(volume, bodies, least);
    std::vector<VoxelBody> dropped;
    for (std::size_t b = 1; b < bodies.size(); ++b) {
        VoxelBody& body = bodies[b];
        body.label = std::max(body.label, outside);
        if (body.voxels >= least) continue;
        const auto& around = contacts[static_cast<RegionId>(b)];
        const auto most =
            std::ranges::max_element(around, {}, [](const auto& c) { return c.second; });
        const RegionId surrounding =
            most == around.end() ? outside : std::max(most->first, outside);
        if (surrounding != body.label) dropped.push_back(body);
        body.label = surrounding;
    }
    volume.relabel([&](RegionId body) { return bodies[static_cast<std::size_t>(body)].label; });
    return dropped;
}

}  // namespace tomomesh::voxels
