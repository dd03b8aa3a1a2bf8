#include "tomomesh/runner/large/large_labels.hpp"

#include <deque>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/blocks/rounds.hpp"
#include "tomomesh/extract/label_choice.hpp"
#include "tomomesh/extract/label_cleaning.hpp"
#include "tomomesh/extract/sources.hpp"

namespace tomomesh::runner {
namespace {

using voxels::Index3;
using voxels::LabelCounts;
using voxels::LabelVolume;
using voxels::VoxelBox;

/// What the work on one brick has found, or that on all.
struct BrickFacts {
    LabelCounts before;
    LabelCounts after;
    std::vector<voxels::VoxelBody> islands;

    void add(const BrickFacts& part, const Index3& first) {
        for (const auto counts : {&BrickFacts::before, &BrickFacts::after}) {
            for (const auto& [label, count] : part.*counts) {
                voxels::LabelCount& sum = (this->*counts)[label];
                sum = {sum.voxels + count.voxels, sum.runs + count.runs,
                       voxels::shifted(count.voxel, first)};
            }
        }
        for (const voxels::VoxelBody& body : part.islands)
            islands.push_back({body.label, body.voxels, voxels::shifted(body.first, first)});
    }
};

/// Calls `change(volume, brick, facts)` for each brick, and stores the brick's voxels. `volume`
/// also holds the voxels within `reach` of the brick, and `brick` is in the indices of `volume`.
template <class Change>
BrickFacts change_bricks(const LabelStore& from, const LabelStore& to, const Index3& reach,
                         Progress& progress, const Change& change) {
    constexpr double bytes_per_voxel =
        16;  // the runs of dense tissue, and what the tools set aside
    const std::vector<VoxelBox> bricks = from.bricks(from.whole());
    const auto around = [&](std::size_t i) { return bricks[i].padded(reach).within(from.whole()); };
    std::vector<BrickFacts> parts(bricks.size());
    const Vec3 sides = voxels::to_point(around(0).size());
    blocks::run_round(std::vector<double>(bricks.size(), 1),
                      bytes_per_voxel * sides.x * sides.y * sides.z, 0, progress,
                      [&](std::size_t i) {
                          LabelVolume volume = from.read(around(i));
                          const VoxelBox brick = bricks[i].seen_from(around(i).low);
                          change(volume, brick, parts[i]);
                          volume = volume.part(brick);
                          voxels::count_labels(volume, parts[i].after);
                          to.write(bricks[i], volume);
                      });
    from.discard();
    BrickFacts all;
    for (std::size_t i = 0; i < bricks.size(); ++i) all.add(parts[i], bricks[i].low);
    return all;
}

/// A change by the side of a brick may pinch its neighbour, which then has another turn.
std::optional<Finding> widen_stored_pinches(const LabelStore& store, const LabelCounts& counts,
                                            const Grid& grid, Progress& progress) {
    // The reach covers the voxels of a cell, and the neighbours that decide the cost of a change.
    constexpr int reach = 2;
    const std::vector<VoxelBox> bricks = store.bricks(store.whole());
    std::deque<VoxelBox> waiting(bricks.begin(), bricks.end());
    std::set<Index3> is_waiting;
    for (const VoxelBox& brick : bricks) is_waiting.insert(brick.low);
    std::size_t changed = 0;
    Index3 example{};
    for (double turns = 0; !waiting.empty(); waiting.pop_front()) {
        progress.update(turns / (turns + static_cast<double>(waiting.size())));
        ++turns;
        const VoxelBox brick = waiting.front();
        is_waiting.erase(brick.low);
        const VoxelBox around = brick.padded({reach, reach, reach}).within(store.whole());
        const VoxelBox corners{brick.low, voxels::shifted(brick.high, {1, 1, 1})};
        voxels::WidenedLabels part{store.read(around), {}};
        part.changes =
            voxels::widen_pinches(part.volume, counts, corners.seen_from(around.low), progress);
        store.change(around, part);
        for (const voxels::Relabelled& change : part.changes) {
            example = voxels::shifted(change.voxel, around.low);
            ++changed;
            if (brick.contains(example)) continue;  // the corners of its cells are all this brick's
            for (const VoxelBox& other : store.bricks({voxels::shifted(example, {-1, -1, -1}),
                                                       voxels::shifted(example, {2, 2, 2})})) {
                if (other.low != brick.low && is_waiting.insert(other.low).second)
                    waiting.push_back(other);
            }
        }
    }
    if (changed == 0) return {};
    return voxels::widened_pinches(changed, grid.position(voxels::to_point(example)));
}

}  // namespace

LabelStore prepared_store(const WorkFolder& folder, const Grid& grid) {
    return {folder, "labels", voxels::to_index(grid.size)};
}

LargeLabels prepare_labels(const LargeImage& image, const extract::ExtractOptions& options,
                           const WorkFolder& folder, Progress& progress) {
    const Grid grid = extract::grid_to_extract(image.outline, options);
    const LabelStore copied(folder, "copied", voxels::to_index(grid.size));
    const LabelStore reshaped(folder, "reshaped", voxels::to_index(grid.size));
    const LabelStore prepared = prepared_store(folder, grid);
    progress.begin("Reading in parts");
    const StoredLabels stored = copy_labels(image, copied, progress);
    LargeLabels result{grid, stored.labels, {}, outside, stored.notes};
    extract::note_voxel_size(image.outline, options, result.findings);
    std::map<RegionId, std::string> names;
    for (const auto& [label, material] : stored.labels) names[label] = material.name;

    progress.begin("Reshaping labels");
    const bool keeps_all = extract::needs_all_labels(options);
    const auto becomes = extract::choose_labels(
        names, keeps_all ? std::vector<std::string>{} : options.keep, options.merge);
    const BrickFacts shapes =
        change_bricks(copied, reshaped, extract::reshaping_reach(options, grid.spacing()), progress,
                      [&](LabelVolume& volume, const VoxelBox& brick, BrickFacts& facts) {
                          volume.relabel([&](RegionId label) {
                              return becomes.at(stored.numbers[static_cast<std::size_t>(label)]);
                          });
                          if (keeps_all) voxels::count_labels(volume.part(brick), facts.before);
                          extract::reshape_labels(volume, grid.spacing(), options, progress);
                      });
    std::set<RegionId> named;
    for (const RegionId label : extract::find_labels(names, options.keep))
        named.insert(becomes.at(label));
    const std::set<RegionId> kept = extract::keep_labels(shapes.after, named, options);
    std::ranges::copy(
        extract::describe_cleaning(shapes.before, shapes.after, kept, options, names, grid),
        std::back_inserter(result.findings));

    progress.begin("Choosing labels");
    if (options.fills_image) result.space = extract::free_label(names);
    const auto rim = static_cast<int>(options.labels.min_island);
    const BrickFacts chosen = change_bricks(
        reshaped, prepared, {rim, rim, rim}, progress,
        [&](LabelVolume& volume, const VoxelBox& brick, BrickFacts& facts) {
            volume.relabel([&](RegionId label) { return kept.contains(label) ? label : outside; });
            if (rim > 1) facts.islands = voxels::drop_islands(volume, options.labels.min_island);
            std::erase_if(facts.islands,
                          [&](const auto& body) { return !brick.contains(body.first); });
            for (voxels::VoxelBody& body : facts.islands)
                body.first = VoxelBox{body.first}.seen_from(brick.low).low;
            if (result.space != outside) voxels::fill_background(volume, result.space);
        });
    std::ranges::copy(voxels::describe_islands(chosen.islands, grid),
                      std::back_inserter(result.findings));
    result.counts = chosen.after;
    LabelCounts ranked = chosen.after;
    ranked.erase(result.space);
    if (ranked.empty())
        throw InputError("no labelled voxel is left by --crop, --labels and --min-island.");

    progress.begin("Widening pinches");
    if (const auto finding = widen_stored_pinches(prepared, ranked, grid, progress))
        result.findings.push_back(*finding);
    return result;
}

}  // namespace tomomesh::runner
