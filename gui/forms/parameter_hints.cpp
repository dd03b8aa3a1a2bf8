#include "tomomesh/gui/forms/parameter_hints.hpp"

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::gui {
namespace {

constexpr auto parameter_hints = std::to_array<ParameterHint>({
    {"edge-length", "Size", Needs::anything, "auto"},
    {"tolerance", "Size", Needs::anything, "auto"},
    {"max-volume", "Size", Needs::anything, "no limit", FieldMenu::region_limits},
    {"local-size", "Size", Needs::anything, "none"},
    {"voxel-size", "Image", Needs::contours, "as in the file"},
    {"crop", "Image", Needs::image, "whole image", FieldMenu::crop},
    {"level", "Image", Needs::density, "none"},
    {"labels", "Image", Needs::labels, "all", FieldMenu::labels},
    {"largest", "Image", Needs::image, "all"},
    {"grow", "Image", Needs::image, "off"},
    {"smooth-labels", "Image", Needs::image, "off"},
    {"min-island", "Image", Needs::image},
    {"membranes", "Membranes", Needs::objects, "none", FieldMenu::labels},
    {"ends", "Membranes", Needs::closing},
    {"inside", "Membranes", Needs::closing, "click in the slice"},
    {"outside", "Membranes", Needs::closing, "click in the slice"},
    {"draw", "Membranes", Needs::closing, "draw in the slice"},
    {"erase", "Membranes", Needs::closing, "rub in the slice"},
    {"beam", "Membranes", Needs::closing, "auto"},
    {"open", "Membranes", Needs::walls},
    {"thickness", "Membranes", Needs::walls, "off"},
    {"box", "Regions", Needs::anything, "none", FieldMenu::box},
    {"hole", "Regions", Needs::anything, "none", FieldMenu::regions},
    {"merge", "Regions", Needs::objects, "none", FieldMenu::labels},
    {"min-gap", "Regions", Needs::anything, "off"},
    {"space-share", "Regions", Needs::anything, "off"},
    {"numbering", "Regions", Needs::anything, "the labels' own"},
    {"order", "Result"},
    {"scale", "Result", Needs::anything, "1"},
    {"deviation", "Result"},
    {"voxel-smoothing", "", Needs::image},
    {"from-contours", "", Needs::labels},
    {"resolution", "", Needs::anything, "auto"},
    {"blobbyness", "", Needs::molecule},
    {"isovalue", "", Needs::molecule},
    {"hetero", "", Needs::molecule},
    {"within", "", Needs::anything, "such as 30 nm"},
    {"plane", "", Needs::anything, "draw a line in the view"},
    {"near", "", Needs::anything, "everywhere", FieldMenu::point},
    {"at", "", Needs::anything, "x,y,z", FieldMenu::point},
    {"stroke", "", Needs::anything, "drag in the view"},
    {"rotate", "", Needs::anything, "degrees about x,y,z"},
    {"shorter-than", "", Needs::anything, "any length"},
    {"file", "", Needs::anything, "none"},
    {"points", "", Needs::anything, "none"},
    {"from", "", Needs::anything, "everywhere"},
    {"size-field", "", Needs::anything, "none", FieldMenu::values},
    {"error-field", "", Needs::anything, "none", FieldMenu::values},
    {},
});

template <class Content>
bool has_source(const Scene& scene) {
    return std::ranges::any_of(scene.sources, [](const auto& source) {
        return std::holds_alternative<Content>(source->content);
    });
}

bool applies_to(const operations::Parameter& parameter, const State& state, bool closes) {
    const Scene& scene = *state.scene;
    const auto is_labels = [](const SurveyedImage& image) { return image.values.is_labels; };
    const bool has_labels = state.has_labels() || has_source<ContourModel>(scene);
    switch (hint_for(parameter).needs) {
        case Needs::image:
            return !state.images.empty();
        case Needs::labels:
            return has_labels;
        case Needs::density:
            return !std::ranges::all_of(state.images, is_labels);
        case Needs::contours:
            return !state.images.empty() || has_source<ContourModel>(scene);
        case Needs::molecule:
            return has_source<Molecule>(scene);
        case Needs::objects:
            return has_labels || scene.sources.empty() ||
                   (parameter.name == "membranes" && !state.images.empty());
        case Needs::closing:
            return closes;
        case Needs::walls:
            return !closes && (scene.sources.empty() || has_source<ContourModel>(scene));
        default:
            return true;
    }
}

QString from_image(const operations::Parameter& parameter, const SurveyedImage& first) {
    if (parameter.name == "level") return "try " + number(first.values.suggested_level);
    if (!first.source->image()->has_spacing) return "unknown, so 1";
    const Vec3 voxel = first.source->image()->grid.spacing();
    const QString x = number(voxel.x);
    const bool is_cube = x == number(voxel.y) && x == number(voxel.z);
    return "auto: " + (is_cube ? x : x + "," + number(voxel.y) + "," + number(voxel.z));
}

}  // namespace

const ParameterHint& hint_for(const operations::Parameter& parameter) {
    return *std::ranges::find(parameter_hints.begin(), parameter_hints.end() - 1, parameter.name,
                              &ParameterHint::name);
}

bool applies(const operations::Parameter& parameter, const operations::Operation& operation,
             const Document& document, bool closes) {
    // A second mesh starts from the input again, also if the first has left no image in the scene.
    return applies_to(parameter, *document.state(), closes) ||
           (operation.name == "mesh" && applies_to(parameter, document.first_state(), closes));
}

bool suits_choices(const operations::Parameter& parameter, const operations::Operation& operation,
                   const operations::Arguments& given) {
    if (std::ranges::count(operation.parameters, "shape", &operations::Parameter::name) == 0)
        return true;
    const bool is_region = given.has("with") || given.has("body");
    const std::string shape =
        is_region || given.has("file") ? "" : given.get_or<std::string>("shape", "sphere");
    const std::map<std::string, bool> suits{{"shape", !shape.empty()},
                                            {"radius", shape == "sphere" || shape == "tube"},
                                            {"length", shape == "tube"},
                                            {"size", shape == "box"},
                                            {"file", !is_region},
                                            {"at", !is_region},
                                            {"rotate", !is_region && shape != "sphere"},
                                            {"count", !given.has("points")},
                                            {"seed", !given.has("points")},
                                            {"pixel-size", given.has("points")},
                                            {"origin", given.has("points")},
                                            {"tomogram", given.has("points")}};
    return !suits.contains(parameter.name) || suits.at(parameter.name);
}

QString empty_meaning(const operations::Operation& operation,
                      const operations::Parameter& parameter, const Document& document) {
    if (parameter.fallback) return text(operations::to_string(*parameter.fallback));
    if (parameter.placeholder == "RULE" && parameter.required) return "or type a rule";
    if (operation.name == "curvature" && parameter.name == "radius") return "off: nearest vertices";
    if (operation.name == "scatter" && parameter.name == "radius") return "r";
    if (operation.stage == operations::Stage::model && parameter.name == "name") return "auto";
    if (operation.name.starts_with("set-") && !parameter.required) return "unchanged";
    const std::vector<SurveyedImage>& images = document.state()->images;
    if (!images.empty() && (parameter.name == "level" || parameter.name == "voxel-size"))
        return from_image(parameter, images.front());
    if (parameter.name == "tolerance") {
        if (parameter.help.ends_with("no limit.")) return "no limit";
        const Summary* summary = document.summary();
        if (operation.stage == operations::Stage::condition && summary != nullptr &&
            summary->detail > 0)
            return "auto: " + number(summary->detail);
    }
    QString meaning = hint_for(parameter).when_empty;
    if (!meaning.isEmpty()) return meaning;
    if (parameter.type == operations::ParameterType::real && !parameter.required) return "auto";
    return text(parameter.placeholder).toLower();
}

}  // namespace tomomesh::gui
