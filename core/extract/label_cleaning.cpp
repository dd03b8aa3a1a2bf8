#include "tomomesh/extract/label_cleaning.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/voxels/label_tools.hpp"

namespace tomomesh::extract {

bool needs_all_labels(const ExtractOptions& options) {
    return options.grow > 0 || options.smoothing_length > 0 || options.largest > 0;
}

voxels::Index3 reshaping_reach(const ExtractOptions& options, const Vec3& spacing) {
    const voxels::Index3 growing = voxels::reach_of(options.grow, spacing);
    return voxels::VoxelBox{growing, growing}
        .padded(voxels::reach_of(options.smoothing_length, spacing))
        .high;
}

void reshape_labels(voxels::LabelVolume& volume, const Vec3& spacing, const ExtractOptions& options,
                    const Progress& progress) {
    for (const auto& [flag, length] :
         {std::pair{"--grow", options.grow}, {"--smooth-labels", options.smoothing_length}}) {
        if (length == 0 || voxels::reach_of(length, spacing) != voxels::Index3{}) continue;
        throw InputError(fmt::format(
            "{} {:g} is less than one voxel, which is {}, and so would do nothing. Give it in "
            "the image's own unit",
            flag, length, to_string(spacing)));
    }
    if (options.grow > 0) voxels::grow_labels(volume, spacing, options.grow, progress);
    if (options.smoothing_length > 0)
        voxels::smooth_labels(volume, spacing, options.smoothing_length, progress);
}

std::set<RegionId> keep_labels(const voxels::LabelCounts& counts, const std::set<RegionId>& named,
                               const ExtractOptions& options) {
    std::vector<RegionId> by_size;
    by_size.reserve(counts.size());
    for (const auto& row : counts) by_size.push_back(row.first);
    std::ranges::stable_sort(by_size, std::greater<>(),
                             [&](RegionId label) { return counts.at(label).voxels; });
    if (options.largest > 0 || !named.empty())
        by_size.resize(std::min(options.largest, by_size.size()));
    std::set<RegionId> kept = named;
    kept.insert(by_size.begin(), by_size.end());
    return kept;
}

std::vector<Finding> describe_cleaning(const voxels::LabelCounts& before,
                                       const voxels::LabelCounts& after,
                                       const std::set<RegionId>& kept,
                                       const ExtractOptions& options,
                                       const std::map<RegionId, std::string>& names,
                                       const Grid& grid) {
    // A label is reported if it loses this share of its voxels, which is more than smoothing its
    // outline would take.
    constexpr double reported_loss = 0.1;
    std::vector<Finding> findings;
    std::size_t present = 0;
    for (const auto& [label, count] : before) {
        const std::size_t left = after.contains(label) ? after.at(label).voxels : 0;
        present += left > 0 && kept.contains(label) ? 1U : 0U;
        const bool was_wanted =
            kept.contains(label) || (options.largest == 0 && options.keep.empty());
        if (!was_wanted ||
            static_cast<double>(left) > (1 - reported_loss) * static_cast<double>(count.voxels))
            continue;
        findings.push_back({left == 0 ? "body_dropped" : "label_smoothed_away",
                            fmt::format("--smooth-labels left {} of the {} voxels of {}", left,
                                        count.voxels, names.at(label)),
                            1, grid.position(voxels::to_point(count.voxel))});
    }
    if (options.largest > 0) {
        findings.push_back({"largest_kept",
                            fmt::format("kept {} of {} labels", present, after.size()),
                            after.size() - present});
    }
    return findings;
}

RegionId free_label(const std::map<RegionId, std::string>& names) {
    RegionId label =
        names.empty() ? 1 : names.rbegin()->first % std::numeric_limits<RegionId>::max() + 1;
    while (names.contains(label)) ++label;
    return label;
}

}  // namespace tomomesh::extract
