#include "tomomesh/extract/extract.hpp"

#include <fmt/core.h>

#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/file_names.hpp"
#include "tomomesh/extract/identities.hpp"
#include "tomomesh/extract/label_choice.hpp"
#include "tomomesh/extract/label_cleaning.hpp"
#include "tomomesh/extract/open_objects.hpp"
#include "tomomesh/extract/sources.hpp"
#include "tomomesh/extract/trust_figures.hpp"
#include "tomomesh/membranes/lamella.hpp"
#include "tomomesh/model/legend_adder.hpp"
#include "tomomesh/model/walls.hpp"

namespace tomomesh::extract {
namespace {

/// The `object` of each extracted region starts with this prefix, by which a later extraction
/// recognises the region.
std::string object_prefix(const Source& source) {
    return source.name + ":";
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
std::map<RegionId, RegionId> add_regions(const Source& source, const voxels::Extraction& extraction,
                                         Legend& legend, Report& report) {
    std::set<std::string> taken;
    for (const auto& [id, region] : legend.regions) taken.insert(region.name);
    const bool renumber = std::ranges::any_of(
        extraction.regions, [&](const auto& row) { return legend.regions.contains(row.first); });
    std::map<RegionId, RegionId> numbers{{outside, outside}};
    LegendAdder adder(legend.regions);
    for (auto [id, region] : extraction.regions) {
        if (region.name.empty()) region.name = stem_of(source.name);
        if (renumber && region.keeps_number) region.name = stem_of(source.name) + "_" + region.name;
        while (!taken.insert(region.name).second) region.name += fmt::format("_{}", id);
        if (region.keeps_number || !extraction.fills_image)
            region.object = object_prefix(source) + region.name;
        if (renumber) {
            numbers[id] = adder.add(region);
        } else {
            numbers[id] = id;
            adder.put(id, region);
        }
    }
    if (renumber && extraction.regions.begin()->second.keeps_number) {
        report.findings.push_back(
            {"labels_renumbered",
             fmt::format(
                 "{}: another input uses its label numbers, so its regions are numbered from {}",
                 source.name, numbers[extraction.regions.begin()->first])});
    }
    return numbers;
}

/// Turns the extraction's regions, markers and cap sides into those of the legend.
void renumber_walls(voxels::Extraction& extraction, const std::map<RegionId, RegionId>& numbers,
                    Legend& legend) {
    std::map<MarkerId, MarkerId> markers;
    for (const auto& [id, marker] : extraction.markers)
        markers[id] = legend.markers.try_emplace(id, marker).second ? id : legend.add(marker);
    const bool renumbers =
        std::ranges::any_of(numbers, [](const auto& row) { return row.first != row.second; });
    for (Wall& wall : extraction.triangles.walls) {
        if (renumbers) wall = {numbers.at(wall.front), numbers.at(wall.back), wall.marker};
        if (wall.marker > unmarked) wall.marker = markers.at(wall.marker);
    }
    mark_caps(extraction.triangles.walls, extraction.fills_image, legend);
}

/// The least certain compartment comes first, since a summary may show no more.
/// `unit` is empty if it is not known.
void add_to_report(const membranes::Closing& closing, const std::map<RegionId, RegionId>& numbers,
                   const Legend& legend, const std::string& unit, Report& report) {
    std::multimap<double, Finding, std::greater<>> by_doubt;
    for (const auto& [id, trust] : closing.trust) {
        add_trust_figures(numbers.at(id), {trust.seen_share, trust.below, trust.above}, report);
        const std::string message = fmt::format(
            "{}: {:.0f}% of its wall was seen, and its volume is between {:.3g} and {:.3g}{}",
            legend.region_name(numbers.at(id)), 100 * trust.seen_share,
            (1 - trust.below) * trust.volume, (1 + trust.above) * trust.volume,
            unit.empty() ? "" : " " + unit + "^3");
        by_doubt.emplace(trust.below + trust.above,
                         Finding{"compartment_closed", message, 1, trust.centre});
    }
    if (by_doubt.size() > 1)
        by_doubt.begin()->second.message.insert(0, "the least certain compartment is ");
    for (const auto& [doubt, finding] : by_doubt) report.findings.push_back(finding);
    report.append({closing.walls.findings});
}

/// The group that holds the membranes, or null if the membranes are objects of the surface. If the
/// lists match nothing, returns the first group, whose extraction will report the error.
const SourceGroup* find_membranes(const std::vector<SourceGroup>& groups, const Legend& legend,
                                  const std::vector<std::string>& lists) {
    std::vector<const SourceGroup*> holders;
    for (const SourceGroup& group : groups) {
        if (group.has(lists)) holders.push_back(&group);
    }
    const auto names = names_of_regions(legend);
    if (groups.empty() ||
        std::ranges::all_of(lists, [&](const auto& list) { return lists_labels(names, list); }))
        holders.push_back(nullptr);
    if (holders.size() > 1) {
        throw InputError(fmt::format(
            "--membranes fits both {} and {}. Membranes are closed together, so they must come "
            "from images on one grid, from one model or from surfaces: list them by name.",
            holders[0]->name(), holders[1] != nullptr ? holders[1]->name() : "the surfaces"));
    }
    return holders.empty() ? &groups.front() : holders.front();
}

/// Replaces the objects of a surface that are membranes by the walls of their compartments.
/// Returns whether no other object is left.
bool close_surface(TriangleList& list, Legend& legend, const std::string& unit,
                   const ExtractOptions& options, std::optional<Polytope>& lamella, Report& report,
                   Progress& progress) {
    const std::set<RegionId> chosen = find_labels(names_of_regions(legend), options.membranes);
    voxels::Extraction objects;
    objects.triangles = std::move(list);
    objects.regions = legend.regions;
    objects.markers = legend.markers;
    membranes::Closing closing =
        close_membrane_objects(std::move(objects), chosen, options, progress);
    legend = {closing.walls.regions, {}};
    std::map<RegionId, RegionId> numbers{{outside, outside}};
    for (const auto& row : legend.regions) numbers[row.first] = row.first;
    renumber_walls(closing.walls, numbers, legend);
    add_to_report(closing, numbers, legend, unit, report);
    list = std::move(closing.walls.triangles);
    lamella = std::move(closing.lamella);
    return closing.walls.sound;
}

}  // namespace

void mark_caps(std::span<Wall> walls, bool is_box, Legend& legend) {
    constexpr std::array sides{"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    const auto cap_of = [&](const Wall& wall) {
        return std::pair{is_box ? outside : wall.back, -wall.marker};
    };
    std::map<std::pair<RegionId, MarkerId>, MarkerId> caps;
    for (const Wall& wall : walls) {
        if (wall.marker < unmarked) caps[cap_of(wall)] = unmarked;
    }
    LegendAdder adder(legend.markers);
    for (auto& [cap, marker] : caps) {
        const char* side = sides[static_cast<std::size_t>(cap.second - 1)];
        marker =
            adder.add(is_box ? Marker{fmt::format("box_{}", side), MarkerKind::box_side}
                             : Marker{fmt::format("{}_cap_{}", legend.region_name(cap.first), side),
                                      MarkerKind::cap});
    }
    for (Wall& wall : walls) {
        if (wall.marker < unmarked) wall.marker = caps.at(cap_of(wall));
    }
}

Report extract(Scene& scene, const ExtractOptions& options, Progress& progress,
               std::optional<Polytope>* lamella) {
    if (scene.sources.empty() && options.membranes.empty()) {
        throw InputError(
            "there is nothing to extract: the input is no image, contour model or molecule. To "
            "close open surfaces round compartments, give --membranes.");
    }
    if (scene.sources.empty() && scene.extracted)
        throw InputError(
            "these membranes are closed already. Undo the closing, or open the file again.");
    Report report;
    Legend legend;
    TriangleList all = without_extracted(scene, legend);
    const std::vector<SourceGroup> groups = group_sources(scene.sources, options, report.findings);
    const SourceGroup* holder = nullptr;
    std::optional<Polytope> found;
    bool sound = false;
    if (!options.membranes.empty()) {
        holder = find_membranes(groups, legend, options.membranes);
        if (holder == nullptr)
            sound = close_surface(all, legend, scene.unit, options, found, report, progress);
    }
    ExtractOptions solid = options;
    solid.membranes.clear();
    const auto image = std::ranges::find_if(
        groups, [](const SourceGroup& group) { return group.source().image() != nullptr; });
    if (options.fills_image && image == groups.end())
        throw InputError(
            "--box image needs an image. For other input, give --box auto or its corners.");
    if (needs_all_labels(options) && std::ranges::none_of(groups, &SourceGroup::is_labels))
        throw InputError("--grow, --smooth-labels and --largest need a label image.");
    // With anything else in the scene, the space is found by clipping all of it to the image's
    // sides.
    solid.fills_image = options.fills_image && groups.size() == 1 && all.size() == 0;
    bool alone = false;
    std::optional<VoxelSteps> voxel;
    for (const SourceGroup& group : groups) {
        progress.begin("Extracting " + group.name());
        membranes::Closing result =
            extract_group(group, &group == holder ? options : solid, progress);
        if (&group == holder && scene.extracted)
            keep_identities(scene, options.closing.seeds, result);
        if (result.lamella) found = result.lamella;
        voxels::Extraction& walls = result.walls;
        const auto numbers = add_regions(group.source(), walls, legend, report);
        renumber_walls(walls, numbers, legend);
        const bool loses_unit = options.voxel_size && scene.unit == group.source().unit;
        add_to_report(result, numbers, legend, loses_unit ? "" : scene.unit, report);
        alone = all.size() == 0;
        sound = alone && walls.sound;
        voxel = sound ? walls.voxel : std::nullopt;
        if (alone) {
            all = std::move(walls.triangles);
        } else {
            all.append(walls.triangles);
        }
    }
    if (sound) mark_walls(all.walls, legend);
    if (voxel && options.coarsen) options.coarsen(all, *voxel, legend);
    scene.surface = build_surface(all, &report.findings);
    scene.legend = std::move(legend);
    scene.surface_changed();
    scene.extracted = true;
    scene.repaired = sound;
    scene.voxel = voxel;
    if (alone) {
        // The user's voxel size is in a unit that we do not know.
        const Source& source = groups.front().source();
        const bool rescaled =
            options.voxel_size && !std::holds_alternative<Molecule>(source.content);
        scene.unit = rescaled ? "" : source.unit;
        if (options.closing.lamella && !found && source.image() != nullptr) {
            found = membranes::fit_lamella(all.points, grid_to_extract(*source.image(), options),
                                           options.closing.beam);
        }
    }
    if (options.fills_image)
        found = membranes::sides_of(grid_to_extract(*image->source().image(), options));
    if (lamella != nullptr) *lamella = std::move(found);
    report.figures.insert(report.figures.begin(),
                          {{"regions", static_cast<double>(scene.legend.regions.size())},
                           {"triangles", static_cast<double>(scene.surface.size<3>())}});
    return report;
}

}  // namespace tomomesh::extract
