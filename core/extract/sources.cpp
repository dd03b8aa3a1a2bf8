#include "tomomesh/extract/sources.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/contours/contours.hpp"
#include "tomomesh/extract/label_choice.hpp"
#include "tomomesh/model/numbered_labels.hpp"
#include "tomomesh/neurons/neuron_surface.hpp"
#include "tomomesh/voxels/image_runs.hpp"
#include "tomomesh/voxels/isosurface.hpp"

namespace tomomesh {
namespace {

std::string level_advice(const ImageSurvey& values) {
    return fmt::format("its values run from {:.4g} to {:.4g}; try --level {:.4g}", values.min,
                       values.max, values.suggested_level);
}

Extraction from_labels(const Image& image, const Crop& crop, const Grid& grid,
                       const ExtractOptions& options, Progress& progress) {
    const ImageSurvey values = survey(image);
    if (!values.is_labels) {
        if (const auto whole = numbered_labels(image))
            return from_labels(*whole, crop, grid, options, progress);
        throw InputError(
            "this is a density, not a label image, so it needs a level for its isosurface: " +
            level_advice(values));
    }
    std::map<RegionId, std::string> names;
    for (const LabelSize& row : values.labels) names[row.label] = row.name;
    const auto becomes = choose_labels(names, options.keep, options.merge);
    LabelVolume volume = read_labels(image, crop);
    volume.relabel([&](RegionId label) { return becomes.at(label); });

    Extraction result = extract_labels(std::move(volume), grid, options.labels, progress);
    if (result.regions.empty()) {
        throw InputError(names.empty()
                             ? "no voxel has a label above 0; for other values, give --level"
                             : "no labelled voxel is left by --crop, --labels and --min-island");
    }
    for (auto& [label, region] : result.regions) {
        region = {.name = names[label], .keeps_number = true};
        if (image.materials.contains(label)) region.colour = image.materials.at(label).colour;
    }
    if (values.negative_voxels > 0) {
        result.findings.push_back(
            {"negative_labels_ignored",
             fmt::format("{} voxels below 0 were taken as background", values.negative_voxels),
             values.negative_voxels});
    }
    return result;
}

Extraction from(const Image& image, const ExtractOptions& options, Progress& progress) {
    const Crop crop = options.crop.within(image.start, image.grid.size);
    const Grid grid = cropped_grid(
        image, options.voxel_size ? image.grid_with_spacing(*options.voxel_size) : image.grid,
        crop);
    Extraction result = options.level ? extract_isosurface(image, crop, grid, *options.level,
                                                           options.labels.min_island, progress)
                                      : from_labels(image, crop, grid, options, progress);
    if (result.regions.empty()) {
        throw InputError(fmt::format("nothing is above the level {}: {}", *options.level,
                                     level_advice(survey(image))));
    }
    if (!image.has_spacing && !options.voxel_size) {
        result.findings.push_back(
            {"voxel_size_assumed",
             "the file gives no voxel size, so voxels are taken as 1; set it with --voxel-size"});
    }
    return result;
}

/// Moves an object's contours and mesh into another.
void absorb(ContourObject& heir, ContourObject& object) {
    if (heir.kind != object.kind || heir.mesh_triangles.empty() != object.mesh_triangles.empty()) {
        throw InputError(
            fmt::format("\"{}\" and \"{}\" are objects of different kinds, and cannot be merged",
                        heir.name, object.name));
    }
    for (Contour& contour : object.contours) {
        contour.radii.resize(contour.points.size(), -1);
        std::ranges::replace_if(contour.radii, [](double r) { return r < 0; }, object.radius);
        heir.contours.push_back(std::move(contour));
    }
    const auto offset = static_cast<std::uint32_t>(heir.mesh_points.size());
    heir.mesh_points.insert(heir.mesh_points.end(), object.mesh_points.begin(),
                            object.mesh_points.end());
    for (const auto& [a, b, c] : object.mesh_triangles)
        heir.mesh_triangles.push_back({a + offset, b + offset, c + offset});
}

Extraction from(ContourModel model, const ExtractOptions& options, Progress& progress) {
    model.spacing = options.voxel_size.value_or(model.spacing);
    std::map<RegionId, std::string> names;
    for (const ContourObject& object : model.objects) names.emplace(names.size() + 1, object.name);
    const auto object = [&](RegionId id) -> ContourObject& {
        return model.objects[static_cast<std::size_t>(id - 1)];
    };
    for (const auto& [id, heir] : choose_labels(names, options.keep, options.merge)) {
        if (heir == id) continue;
        if (heir != outside) absorb(object(heir), object(id));
        object(id) = {};
    }
    Extraction result = extract_contours(
        model, {options.from_contours, options.resolution.value_or(0), options.labels}, progress);
    if (!result.regions.empty()) return result;
    std::string reasons;
    for (const Finding& finding : result.findings) reasons += " (" + finding.message + ")";
    throw InputError("no object makes a surface" + reasons +
                     "; that takes a mesh, closed contours, open contours on several sections, or "
                     "scattered points with a size");
}

Extraction from(const Molecule& molecule, const ExtractOptions& options, Progress& progress) {
    MoleculeOptions settings = options.molecule;
    settings.resolution = options.resolution.value_or(settings.resolution);
    Extraction result = extract_molecule(molecule, settings, progress);
    if (result.regions.empty())
        throw InputError("the samples miss every atom; try a smaller --resolution");
    return result;
}

Extraction from(const Neuron& neuron, const ExtractOptions& options, Progress& progress) {
    return extract_neuron(neuron, {options.voxel_size, options.resolution, options.labels},
                          progress);
}

}  // namespace

Extraction extract_source(const Source& source, const ExtractOptions& options, Progress& progress) {
    Extraction result;
    try {
        result = std::visit([&](const auto& content) { return from(content, options, progress); },
                            source.content);
    } catch (const InputError& error) {
        progress.check();  // a time limit is no fault of the file
        const std::string_view cause = error.what();
        throw InputError(
            fmt::format("{}: {}{}", source.name, cause, cause.ends_with('.') ? "" : "."),
            error.position());
    }
    for (Finding& finding : result.findings) finding.message = source.name + ": " + finding.message;
    return result;
}

}  // namespace tomomesh
