#include "tomomesh/extract/sources.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/contours/contours.hpp"
#include "tomomesh/extract/label_choice.hpp"
#include "tomomesh/extract/label_cleaning.hpp"
#include "tomomesh/extract/open_objects.hpp"
#include "tomomesh/membranes/sampling/cloud.hpp"
#include "tomomesh/membranes/sampling/thickness.hpp"
#include "tomomesh/model/sources/numbered_labels.hpp"
#include "tomomesh/neurons/neuron_surface.hpp"
#include "tomomesh/voxels/image_runs.hpp"
#include "tomomesh/voxels/isosurface.hpp"
#include "tomomesh/voxels/net/net.hpp"

namespace tomomesh::extract {
namespace {

/// In a map of scores, all voxels above the level form one membrane, which has this name.
const std::map<RegionId, std::string> score_map_names{{1, "membrane"}};

std::string level_advice(const ImageSurvey& values) {
    return fmt::format("its values run from {:.4g} to {:.4g}; try --level {:.4g}", values.min,
                       values.max, values.suggested_level);
}

void note_thin_sheets(const membranes::Segmentation& segmentation, std::vector<Finding>& findings) {
    const std::vector<RegionId> sheets =
        membranes::find_thin_sheets(segmentation.volume, segmentation.grid.spacing());
    if (sheets.empty()) return;
    constexpr std::size_t longest_list = 20;  // labels, so that the message stays readable
    const std::string list = fmt::format(
        "{}{}", fmt::join(std::span(sheets).first(std::min(sheets.size(), longest_list)), ","),
        sheets.size() > longest_list ? ",..." : "");
    findings.push_back({"thin_sheet",
                        fmt::format("thin sheets are meshed as solids; to mesh the compartments "
                                    "that they bound instead, give --membranes {}",
                                    list),
                        sheets.size()});
}

void require_memory_to_mesh(const Image& image, const voxels::LabelVolume& volume) {
    const auto bytes_of = [](const auto& values) { return values.size() * sizeof values[0]; };
    std::atomic<std::size_t> corners = 0;  // voxel corners on walls: about one for each voxel face
    volume.mixed_cells([&](const voxels::Cell&) {
        corners.fetch_add(1, std::memory_order_relaxed);
        return false;
    });
    const auto faces = static_cast<double>(corners);
    require_memory(program_bytes + static_cast<double>(std::visit(bytes_of, image.voxels)) +
                       voxels::Net::bytes_per_vertex * faces,
                   fmt::format("meshing walls of {:.2g} voxel faces", faces),
                   "Mesh a part with --crop x0,y0,z0,x1,y1,z1 or --labels.");
}

membranes::Closing extract_source(const LabelImage& image, const ExtractOptions& options,
                                  Progress& progress) {
    std::vector<Finding> findings;
    membranes::Segmentation segmentation = image.read(options, findings, progress);
    if (segmentation.labels.empty())
        throw InputError("no voxel has a label above 0; for other values, give --level");
    membranes::Closing result;
    if (options.membranes.empty()) {
        if (options.coarsen) require_memory_to_mesh(*image.first().image(), segmentation.volume);
        note_thin_sheets(segmentation, findings);
        voxels::LabelOptions labels = options.labels;
        if (options.fills_image) labels.space = free_label(image.names());
        const bool is_empty = std::ranges::all_of(segmentation.volume.rows(),
                                                  [](const auto& row) { return row.empty(); });
        result.walls = voxels::extract_labels(std::move(segmentation.volume), segmentation.grid,
                                              labels, progress);
        result.walls.fills_image = options.fills_image;
        if (options.labels.smoothing > 0) result.walls.voxel = segmentation.grid.steps;
        if (is_empty || result.walls.regions.empty())
            throw InputError("no labelled voxel is left by --crop, --labels and --min-island");
        for (auto& [label, region] : result.walls.regions) {
            if (!region.name.empty()) continue;  // a part of the space
            const auto& [name, colour] = segmentation.labels.at(label);
            region = {.name = name, .colour = colour, .keeps_number = true};
        }
    } else {
        segmentation.membranes = image.find(options.membranes);
        result =
            membranes::close_membranes(segmentation, options.closing, options.labels, progress);
    }
    std::ranges::copy(findings, std::back_inserter(result.walls.findings));
    note_voxel_size(*image.first().image(), options, result.walls.findings);
    return result;
}

membranes::Closing extract_source(const Image& image, const ExtractOptions& options,
                                  Progress& progress) {
    if (!options.level) {
        throw InputError(
            "this is a density, not a label image, so it needs a level for its isosurface: " +
            level_advice(survey(image)));
    }
    const Crop crop = options.crop.within(image.start, image.grid.size);
    const Grid grid = grid_to_extract(image, options);
    membranes::Closing result;
    if (options.membranes.empty()) {
        result.walls = voxels::extract_isosurface(image, crop, grid, *options.level,
                                                  options.labels.min_island, progress);
    } else if (const membranes::Segmentation above{voxels::read_above(image, crop, *options.level),
                                                   grid,
                                                   {1},
                                                   {{1, {score_map_names.at(1)}}}};
               membranes::count_faces(above.volume) > 0) {
        find_labels(score_map_names, options.membranes);
        result = membranes::close_membranes(above, options.closing, options.labels, progress);
    }
    if (result.walls.triangles.size() == 0) {
        throw InputError(fmt::format("nothing is above the level {}: {}", *options.level,
                                     level_advice(survey(image))));
    }
    note_voxel_size(image, options, result.walls.findings);
    return result;
}

/// Moves an object's contours and mesh into another.
void merge_object(ContourObject& target, ContourObject& object) {
    if (target.kind != object.kind ||
        target.mesh_triangles.empty() != object.mesh_triangles.empty()) {
        throw InputError(
            fmt::format("\"{}\" and \"{}\" are objects of different kinds, and cannot be merged",
                        target.name, object.name));
    }
    for (Contour& contour : object.contours) {
        contour.radii.resize(contour.points.size(), -1);
        std::ranges::replace_if(contour.radii, [](double r) { return r < 0; }, object.radius);
        target.contours.push_back(std::move(contour));
    }
    const auto offset = static_cast<std::uint32_t>(target.mesh_points.size());
    target.mesh_points.insert(target.mesh_points.end(), object.mesh_points.begin(),
                              object.mesh_points.end());
    for (const auto& [a, b, c] : object.mesh_triangles)
        target.mesh_triangles.push_back({a + offset, b + offset, c + offset});
}

std::map<RegionId, std::string> object_names(const ContourModel& model) {
    std::map<RegionId, std::string> names;
    for (const ContourObject& object : model.objects) names.emplace(names.size() + 1, object.name);
    return names;
}

/// Takes the membranes that are scattered points out of a model, and covers them with triangles.
voxels::Extraction take_clouds(ContourModel& model, const std::set<RegionId>& membranes,
                               const Progress& progress) {
    voxels::Extraction clouds;
    for (const RegionId id : membranes) {
        ContourObject& object = model.objects[static_cast<std::size_t>(id - 1)];
        if (object.kind != ContourKind::scattered || !object.mesh_triangles.empty()) continue;
        std::vector<Vec3> points;
        for (const Contour& contour : object.contours) {
            for (const Vec3& p : contour.points) points.push_back(model.position(p));
        }
        const TriangleList discs = membranes::cover_with_discs(points, id, progress);
        // Points that have a size are the centres of vesicles.
        if (discs.size() == 0 || object.radius > 0) continue;
        clouds.triangles.append(discs);
        clouds.regions[id] = {.name = object.name, .colour = object.colour};
        object = {};
    }
    return clouds;
}

membranes::Closing extract_source(ContourModel model, const ExtractOptions& options,
                                  Progress& progress) {
    model.spacing = options.voxel_size.value_or(model.spacing);
    const std::map<RegionId, std::string> names = object_names(model);
    const auto object = [&](RegionId id) -> ContourObject& {
        return model.objects[static_cast<std::size_t>(id - 1)];
    };
    for (const auto& [id, target] : choose_labels(names, options.keep, options.merge)) {
        if (target == id) continue;
        if (target != outside) merge_object(object(target), object(id));
        object(id) = {};
    }
    const voxels::Extraction clouds = take_clouds(
        model,
        options.membranes.empty() ? std::set<RegionId>{} : find_labels(names, options.membranes),
        progress);
    voxels::Extraction result = contours::extract_contours(
        model, {options.from_contours, options.resolution.value_or(0), options.labels}, progress);
    result.triangles.append(clouds.triangles);
    result.regions.insert(clouds.regions.begin(), clouds.regions.end());
    if (!result.regions.empty()) {
        if (options.membranes.empty()) return {std::move(result)};
        return close_membrane_objects(std::move(result), find_labels(names, options.membranes),
                                      options, progress);
    }
    std::string reasons;
    for (const Finding& finding : result.findings) reasons += " (" + finding.message + ")";
    throw InputError(
        "no object makes a surface" + reasons +
        "; that takes a mesh, closed contours, open contours on several sections, or "
        "scattered points with a size. If points lie on membranes, give --membranes all");
}

membranes::Closing extract_source(const Molecule& molecule, const ExtractOptions& options,
                                  Progress& progress) {
    molecules::MoleculeOptions settings = options.molecule;
    settings.resolution = options.resolution.value_or(settings.resolution);
    voxels::Extraction result = molecules::extract_molecule(molecule, settings, progress);
    if (result.regions.empty())
        throw InputError("the sampling grid misses every atom; try a smaller --resolution");
    return {std::move(result)};
}

membranes::Closing extract_source(const Neuron& neuron, const ExtractOptions& options,
                                  Progress& progress) {
    return {neurons::extract_neuron(neuron, {options.voxel_size, options.resolution}, progress)};
}

membranes::Closing extract_source(const Source* source, const ExtractOptions& options,
                                  Progress& progress) {
    return std::visit(
        [&](const auto& content) { return extract_source(content, options, progress); },
        source->content);
}

}  // namespace

void note_voxel_size(const Image& image, const ExtractOptions& options,
                     std::vector<Finding>& findings) {
    if (image.has_spacing || options.voxel_size) return;
    findings.push_back(
        {"voxel_size_assumed",
         "the file gives no voxel size, so voxels are taken as 1; set it with --voxel-size"});
}

Grid grid_to_extract(const Image& image, const ExtractOptions& options) {
    return voxels::cropped_grid(
        image, options.voxel_size ? image.grid_with_spacing(*options.voxel_size) : image.grid,
        options.crop.within(image.start, image.grid.size));
}

SizeField extracted_detail(const Scene& scene, const ExtractOptions& options) {
    const bool is_alone = scene.sources.size() == 1 && scene.surface.empty();
    const Neuron* neuron = is_alone ? std::get_if<Neuron>(&scene.sources[0]->content) : nullptr;
    return neuron != nullptr ? neurons::detail_of(*neuron, {options.voxel_size, options.resolution})
                             : SizeField{};
}

const Source& SourceGroup::source() const {
    const auto* image = std::get_if<LabelImage>(&content);
    return image != nullptr ? image->first() : *std::get<const Source*>(content);
}

std::string SourceGroup::name() const {
    const auto* image = std::get_if<LabelImage>(&content);
    return image != nullptr ? image->name() : source().name;
}

bool SourceGroup::has(const std::vector<std::string>& lists) const {
    try {
        if (const auto* image = std::get_if<LabelImage>(&content))
            return !image->find(lists).empty();
        if (source().image() != nullptr) return !find_labels(score_map_names, lists).empty();
        const auto* model = std::get_if<ContourModel>(&source().content);
        return model != nullptr && !find_labels(object_names(*model), lists).empty();
    } catch (const InputError&) {
        return false;
    }
}

std::vector<SourceGroup> group_sources(const std::vector<std::shared_ptr<const Source>>& sources,
                                       const ExtractOptions& options,
                                       std::vector<Finding>& findings) {
    std::vector<SourceGroup> groups;
    bool has_labels = false;
    for (std::shared_ptr<const Source> source : sources) {
        ImageSurvey values;
        if (source->image() != nullptr && !options.level) {
            if (std::optional<Image> whole = numbered_labels(*source->image()))
                source =
                    std::make_shared<Source>(Source{source->name, *std::move(whole), source->unit});
            values = survey(*source->image());
        }
        if (!values.is_labels) {
            groups.push_back({source.get(), {source}});
            continue;
        }
        has_labels = true;
        auto group = std::ranges::find_if(groups, [&](const SourceGroup& other) {
            return std::holds_alternative<LabelImage>(other.content) &&
                   is_same_grid(*other.source().image(), *source->image());
        });
        if (group == groups.end()) group = groups.insert(group, {LabelImage{}});
        std::get<LabelImage>(group->content).add(*source, std::move(values));
        group->held.push_back(source);
    }
    std::erase_if(groups, [&](const SourceGroup& group) {
        if (!has_labels || std::holds_alternative<LabelImage>(group.content) ||
            group.source().image() == nullptr)
            return false;
        findings.push_back({"density_left_out", group.name() +
                                                    ": its grey values are only shown "
                                                    "behind the labels, and not meshed"});
        return true;
    });
    return groups;
}

membranes::Closing extract_group(const SourceGroup& group, const ExtractOptions& options,
                                 Progress& progress) {
    membranes::Closing result;
    try {
        result = std::visit(
            [&](const auto& content) { return extract_source(content, options, progress); },
            group.content);
    } catch (const TooLarge& error) {
        throw TooLarge(fmt::format("{}: {}", group.name(), error.what()));
    } catch (const InputError& error) {
        progress.check();  // a time limit is no fault of the file
        const std::string_view cause = error.what();
        throw InputError(
            fmt::format("{}: {}{}", group.name(), cause, cause.ends_with('.') ? "" : "."),
            error.position());
    }
    for (Finding& finding : result.walls.findings)
        finding.message = fmt::format("{}: {}", group.name(), finding.message);
    return result;
}

}  // namespace tomomesh::extract
