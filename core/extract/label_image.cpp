#include "tomomesh/extract/label_image.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/file_names.hpp"
#include "tomomesh/extract/label_choice.hpp"
#include "tomomesh/extract/label_cleaning.hpp"
#include "tomomesh/extract/sources.hpp"
#include "tomomesh/voxels/image_runs.hpp"

namespace tomomesh::extract {
namespace {

/// A finding, still without its message, for each pair of a label that lost voxels and the label
/// that took them.
using Overlaps = std::map<std::pair<RegionId, RegionId>, Finding>;

/// Paints one file's labels over those of the earlier files. In an overlap, the label with fewer
/// voxels wins.
void overlay(const voxels::LabelVolume& volume, const std::map<RegionId, std::size_t>& sizes,
             const Grid& grid, voxels::LabelVolume& whole, Overlaps& overlaps) {
    volume.for_each_run([&](const voxels::Run& run, int j, int k) {
        const auto covers = [&](RegionId under) { return sizes.at(run.label) < sizes.at(under); };
        for (const voxels::Run& under : whole.row(j, k)) {
            const int begin = std::max(run.begin, under.begin);
            const int end = std::min(run.end, under.end);
            if (begin >= end || under.label == run.label) continue;
            Finding& overlap =
                overlaps
                    .try_emplace(covers(under.label) ? std::pair{under.label, run.label}
                                                     : std::pair{run.label, under.label},
                                 Finding{"overlap_resolved",
                                         {},
                                         0,
                                         grid.position(voxels::to_point({begin, j, k}))})
                    .first->second;
            overlap.count += static_cast<std::size_t>(end - begin);
        }
        whole.paint_over(j, k, run, covers);
    });
}

void report_overlaps(const Overlaps& overlaps, const voxels::LabelVolume& whole,
                     const std::map<RegionId, std::string>& names, std::vector<Finding>& findings) {
    if (overlaps.empty()) return;
    std::set<RegionId> present;
    whole.for_each_run([&](const voxels::Run& run, int, int) { present.insert(run.label); });
    for (auto [labels, overlap] : overlaps) {
        const auto& [loser, owner] = labels;
        overlap.message =
            fmt::format("{} and {} overlap in {} voxels, which went to {}", names.at(loser),
                        names.at(owner), overlap.count, names.at(owner));
        findings.push_back(overlap);
        if (!present.insert(loser).second) continue;
        findings.push_back(
            {"body_dropped",
             fmt::format("nothing is left of {}: other masks cover all of it", names.at(loser)), 1,
             overlap.position});
    }
}

}  // namespace

bool is_same_grid(const Image& a, const Image& b) {
    constexpr double tolerance = 0.01;  // in voxels: above rounding, and below any real shift
    const double allowed = tolerance * std::cbrt(a.grid.voxel_volume());
    const Vec3 far = voxels::to_point(voxels::to_index(a.grid.size));
    return a.grid.size == b.grid.size && a.start == b.start &&
           distance(a.grid.origin, b.grid.origin) < allowed &&
           distance(a.grid.position(far), b.grid.position(far)) < allowed;
}

void LabelImage::add(const Source& source, ImageSurvey values) {
    File& file = files_.emplace_back(File{&source, std::move(values), {}});
    const bool renumber = std::ranges::any_of(
        file.values.labels, [&](const LabelSize& row) { return taken_.contains(row.label); });
    for (const LabelSize& row : file.values.labels) {
        RegionId number = row.label;
        if (renumber) {
            number = *taken_.rbegin() % std::numeric_limits<RegionId>::max() + 1;
            while (taken_.contains(number)) ++number;
        }
        file.numbers[row.label] = number;
        taken_.insert(number);
    }
}

std::string LabelImage::name() const {
    std::string all;
    for (const File& file : files_) all += (all.empty() ? "" : " + ") + file.source->name;
    return all;
}

std::map<RegionId, Material> LabelImage::labels() const {
    std::map<RegionId, Material> all;
    std::set<std::string> used;
    for (const File& file : files_) {
        const auto& materials = file.source->image()->materials;
        for (const LabelSize& row : file.values.labels) {
            const RegionId number = file.numbers.at(row.label);
            const Material given =
                materials.contains(row.label) ? materials.at(row.label) : Material{};
            std::string name = row.name;
            if (files_.size() > 1 && file.numbers.size() == 1 && given.name.empty()) {
                name = stem_of(file.source->name);
            } else if (number != row.label) {
                name = fmt::format("{}_{}", stem_of(file.source->name), name);
            }
            while (files_.size() > 1 && used.contains(name)) name += fmt::format("_{}", number);
            used.insert(name);
            all[number] = {name, given.colour};
        }
    }
    return all;
}

std::map<RegionId, std::string> LabelImage::names() const {
    std::map<RegionId, std::string> all;
    for (const auto& [label, material] : labels()) all[label] = material.name;
    return all;
}

std::vector<std::string> LabelImage::to_numbers(const std::vector<std::string>& lists) const {
    LabelGroups by_file;
    for (const File& file : files_) {
        for (const auto& [label, number] : file.numbers) {
            by_file[file.source->name].push_back(number);
            by_file[stem_of(file.source->name)].push_back(number);
        }
    }
    std::vector<std::string> numbered;
    for (const std::string& list : lists) {
        const std::size_t known = numbered.size();
        for (const File& file : files_) {
            if (files_.size() == 1 || list == "all") break;
            std::map<RegionId, std::string> own;
            for (const LabelSize& row : file.values.labels) own[row.label] = row.name;
            if (!lists_labels(own, list)) continue;
            std::vector<RegionId> members = find_labels(own, list);
            for (RegionId& label : members) label = file.numbers.at(label);
            numbered.push_back(fmt::format("{}", fmt::join(members, ",")));
        }
        if (numbered.size() == known)
            numbered.push_back(
                fmt::format("{}", fmt::join(find_labels(names(), list, by_file), ",")));
    }
    return numbered;
}

std::set<RegionId> LabelImage::find(const std::vector<std::string>& lists) const {
    return find_labels(names(), to_numbers(lists));
}

membranes::Segmentation LabelImage::read(const ExtractOptions& options,
                                         std::vector<Finding>& findings,
                                         const Progress& progress) const {
    const Image& front = *first().image();
    const Crop crop = options.crop.within(front.start, front.grid.size);
    const bool keeps_all = needs_all_labels(options);
    const auto becomes =
        choose_labels(names(), keeps_all ? std::vector<std::string>{} : to_numbers(options.keep),
                      to_numbers(options.merge));
    std::map<RegionId, std::size_t> sizes{{outside, SIZE_MAX}};
    const Grid grid = grid_to_extract(front, options);
    std::optional<voxels::LabelVolume> whole;
    Overlaps overlaps;
    for (const File& file : files_) {
        for (const LabelSize& row : file.values.labels) {
            if (const RegionId label = becomes.at(file.numbers.at(row.label)); label != outside)
                sizes[label] += row.voxels;
        }
    }
    for (const File& file : files_) {
        voxels::LabelVolume volume = voxels::read_labels(*file.source->image(), crop);
        volume.relabel([&](RegionId label) { return becomes.at(file.numbers.at(label)); });
        if (!whole) {
            whole = std::move(volume);
        } else {
            overlay(volume, sizes, grid, *whole, overlaps);
        }
        if (const std::size_t count = file.values.negative_voxels; count > 0) {
            findings.push_back({"negative_labels_ignored",
                                fmt::format("{} voxels below 0 were taken as background", count),
                                count});
        }
        if (std::ranges::any_of(file.numbers, [](auto row) { return row.first != row.second; })) {
            findings.push_back(
                {"labels_renumbered",
                 fmt::format("an earlier file uses the label numbers of {}, so its labels "
                             "are numbered from {}",
                             file.source->name, file.numbers.begin()->second)});
        }
    }
    report_overlaps(overlaps, *whole, names(), findings);
    if (keeps_all) {
        std::set<RegionId> named;
        for (const RegionId label : find(options.keep)) named.insert(becomes.at(label));
        voxels::LabelCounts before;
        voxels::LabelCounts after;
        voxels::count_labels(*whole, before);
        reshape_labels(*whole, grid.spacing(), options, progress);
        voxels::count_labels(*whole, after);
        const std::set<RegionId> kept = keep_labels(after, named, options);
        whole->relabel([&](RegionId label) { return kept.contains(label) ? label : outside; });
        std::ranges::copy(describe_cleaning(before, after, kept, options, names(), grid),
                          std::back_inserter(findings));
    }
    return {std::move(*whole), grid, {}, labels()};
}

}  // namespace tomomesh::extract
