#include "tomomesh/extract/extract.hpp"

#include <fmt/core.h>

#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/file_names.hpp"
#include "tomomesh/extract/sources.hpp"
#include "tomomesh/model/legend_adder.hpp"
#include "tomomesh/model/walls.hpp"

namespace tomomesh {
namespace {

/// The `object` of each extracted region starts with this, by which a later call knows it.
std::string object_prefix(const Source& source) {
    return source.name + ":";
}

std::string stem_of(const Source& source) {
    return without_gz(source.name).replace_extension();
}

/// The scene's triangles and legend without what was extracted earlier.
TriangleList without_extracted(const Scene& scene, Legend& legend) {
    legend = scene.legend;
    TriangleList list = flatten(scene.surface);
    if (!scene.extracted) return list;
    std::erase_if(legend.regions, [&](const auto& row) {
        // A region without an object, such as the inside of a box, was derived from the others.
        return row.second.keeps_number || row.second.object.empty() ||
               std::ranges::any_of(scene.sources, [&](const auto& source) {
                   return row.second.object.starts_with(object_prefix(*source));
               });
    });
    std::vector<char> kept;
    std::set<MarkerId> markers;
    for (Wall& wall : list.walls) {
        if (!legend.regions.contains(wall.front)) wall.front = outside;
        if (!legend.regions.contains(wall.back)) wall.back = outside;
        const auto marker = legend.markers.find(wall.marker);
        if (marker != legend.markers.end() && marker->second.kind == MarkerKind::wall)
            wall.marker = unmarked;
        kept.push_back(wall.front != outside || wall.back != outside ? 1 : 0);
        if (kept.back() != 0) markers.insert(wall.marker);
    }
    list.keep(kept);
    std::erase_if(legend.markers, [&](const auto& row) { return !markers.contains(row.first); });
    return list;
}

/// Enters the regions in the legend, under their own numbers where those are free.
std::map<RegionId, RegionId> add_regions(const Source& source, const Extraction& part,
                                         Legend& legend, Report& report) {
    std::set<std::string> taken;
    for (const auto& [id, region] : legend.regions) taken.insert(region.name);
    const bool renumber = std::ranges::any_of(
        part.regions, [&](const auto& row) { return legend.regions.contains(row.first); });
    std::map<RegionId, RegionId> numbers{{outside, outside}};
    LegendAdder adder(legend.regions);
    for (auto [id, region] : part.regions) {
        if (region.name.empty()) region.name = stem_of(source);
        if (renumber && region.keeps_number) region.name = stem_of(source) + "_" + region.name;
        while (!taken.insert(region.name).second) region.name += fmt::format("_{}", id);
        region.object = object_prefix(source) + region.name;
        if (renumber) {
            numbers[id] = adder.add(region);
        } else {
            numbers[id] = id;
            adder.put(id, region);
        }
    }
    if (renumber && part.regions.begin()->second.keeps_number) {
        report.findings.push_back(
            {"labels_renumbered",
             fmt::format(
                 "{}: another input uses its label numbers, so its regions are numbered from {}",
                 source.name, numbers[part.regions.begin()->first])});
    }
    return numbers;
}

/// Turns the extraction's region numbers and cap sides into those of the legend.
void recolour(TriangleList& list, const std::map<RegionId, RegionId>& numbers, Legend& legend) {
    constexpr std::array sides{"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    std::map<std::pair<RegionId, MarkerId>, MarkerId> caps;
    for (Wall& wall : list.walls) {
        wall = {numbers.at(wall.front), numbers.at(wall.back), wall.marker};
        if (wall.marker != unmarked) caps[{wall.back, wall.marker}] = unmarked;
    }
    LegendAdder adder(legend.markers);
    for (auto& [cap, marker] : caps) {
        const char* side = sides[static_cast<std::size_t>(cap.second - 1)];
        marker = adder.add(
            Marker{fmt::format("{}_cap_{}", legend.region_name(cap.first), side), MarkerKind::cap});
    }
    for (Wall& wall : list.walls) {
        if (wall.marker != unmarked) wall.marker = caps.at({wall.back, wall.marker});
    }
}

}  // namespace

Report extract(Scene& scene, const ExtractOptions& options, Progress& progress) {
    if (scene.sources.empty()) {
        throw InputError(
            "there is nothing to extract: the input is no image, contour model or molecule.");
    }
    Report report;
    Legend legend;
    TriangleList all = without_extracted(scene, legend);
    bool sound = false;
    bool alone = false;
    for (const auto& source : scene.sources) {
        progress.begin("Extracting " + source->name);
        Extraction part = extract_source(*source, options, progress);
        report.append({part.findings});
        recolour(part.triangles, add_regions(*source, part, legend, report), legend);
        alone = all.size() == 0;
        sound = alone && part.sound;
        if (alone) {
            all = std::move(part.triangles);
        } else {
            all.append(part.triangles);
        }
    }
    scene.surface = build_surface(all, &report.findings);
    scene.legend = std::move(legend);
    scene.surface_changed();
    scene.extracted = true;
    scene.repaired = sound;
    if (sound) mark_walls(scene.surface, scene.legend);
    if (alone) {
        // The user's voxel size is in a unit that we do not know.
        const Source& source = *scene.sources.front();
        const bool rescaled =
            options.voxel_size && !std::holds_alternative<Molecule>(source.content);
        scene.unit = rescaled ? "" : source.unit;
    }
    report.figures = {{"regions", static_cast<double>(scene.legend.regions.size())},
                      {"triangles", static_cast<double>(scene.surface.size<3>())}};
    return report;
}

}  // namespace tomomesh
