#include "tomomesh/runner/large/label_store.hpp"

#include <fmt/core.h>

#include <set>

namespace tomomesh::runner {

using voxels::Index3;
using voxels::LabelVolume;
using voxels::VoxelBox;

std::vector<VoxelBox> LabelStore::bricks(const VoxelBox& box) const {
    std::vector<VoxelBox> all = box.within(whole_).bricks({brick_side, brick_side, brick_side});
    for (VoxelBox& brick : all) brick = brick.within(whole_);
    return all;
}

std::string LabelStore::file_of(const VoxelBox& brick, const char* kind) const {
    return fmt::format("{}_{}_{}_{}.{}", name_, brick.low[0], brick.low[1], brick.low[2], kind);
}

LabelVolume LabelStore::read(const VoxelBox& box) const {
    LabelVolume volume(box.size());
    std::vector<std::uint32_t> starts;
    std::vector<voxels::Run> runs;
    for (const VoxelBox& brick : bricks(box)) {
        load(folder_, file_of(brick), starts, runs);
        const VoxelBox part = box.within(brick).seen_from(brick.low);
        const Index3 shift = brick.seen_from(box.low).low;
        for (int k = part.low[2]; k < part.high[2]; ++k) {
            for (int j = part.low[1]; j < part.high[1]; ++j) {
                const int number = j + k * brick.size()[1];
                const auto start = starts.begin() + number;
                LabelVolume::Row& row =
                    volume.rows()[volume.row_number(j + shift[1], k + shift[2])];
                for (const voxels::Run& run :
                     std::span(runs).subspan(start[0], start[1] - start[0])) {
                    const int begin = std::max(run.begin, part.low[0]);
                    const int end = std::min(run.end, part.high[0]);
                    if (begin < end)
                        LabelVolume::append(row, {begin + shift[0], end + shift[0], run.label});
                }
            }
        }
    }
    return volume;
}

void LabelStore::write(const VoxelBox& brick, const LabelVolume& volume) const {
    std::vector<std::uint32_t> starts{0};
    std::vector<voxels::Run> runs;
    for (const LabelVolume::Row& row : volume.rows()) {
        runs.insert(runs.end(), row.begin(), row.end());
        starts.push_back(static_cast<std::uint32_t>(runs.size()));
    }
    store(folder_, file_of(brick), starts, runs);
}

std::vector<voxels::Relabelled> LabelStore::changes_in(const VoxelBox& brick) const {
    std::vector<voxels::Relabelled> changes;
    if (folder_.has(file_of(brick, "changes"))) load(folder_, file_of(brick, "changes"), changes);
    return changes;
}

void LabelStore::change(const VoxelBox& box, const voxels::WidenedLabels& part) const {
    for (const VoxelBox& brick : bricks(box)) {
        std::vector<voxels::Relabelled> own = part.changes;
        std::erase_if(own, [&](const auto& change) {
            return !brick.seen_from(box.low).contains(change.voxel);
        });
        if (own.empty()) continue;
        LabelVolume volume = read(brick);
        std::vector<voxels::Relabelled> changes = changes_in(brick);
        std::set<Index3> known;
        for (const voxels::Relabelled& change : changes) known.insert(change.voxel);
        for (const auto& [in_part, before] : own) {
            const Index3 voxel = voxels::shifted(in_part, box.seen_from(brick.low).low);
            volume.paint(voxel, part.volume.at(in_part));
            if (!known.contains(voxel)) changes.push_back({voxel, before});
        }
        write(brick, volume);
        store(folder_, file_of(brick, "changes"), changes);
    }
}

voxels::WidenedLabels LabelStore::read_with_changes(const VoxelBox& box) const {
    voxels::WidenedLabels part{read(box), {}};
    for (const VoxelBox& brick : bricks(box)) {
        for (const auto& [in_brick, before] : changes_in(brick)) {
            const Index3 voxel = voxels::shifted(in_brick, brick.seen_from(box.low).low);
            if (part.volume.contains(voxel)) part.changes.push_back({voxel, before});
        }
    }
    return part;
}

void LabelStore::discard() const {
    for (const VoxelBox& brick : bricks(whole_)) {
        for (const char* kind : {"runs", "changes"}) folder_.remove(file_of(brick, kind));
    }
}

}  // namespace tomomesh::runner
