#include "tomomesh/gui/forms/parameter_hints.hpp"

#include "tomomesh/gui/document/wording.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::gui {
namespace {

constexpr auto parameter_hints = std::to_array<ParameterHint>({
    {"edge-length", "Size", Needs::anything, 1, "auto"},
    {"tolerance", "Size", Needs::anything, 1, "auto"},
    {"max-volume", "Size", Needs::anything, 3, "no limit", FieldMenu::region_limits},
    {"local-size", "Size", Needs::anything, 0, "none"},
    {"voxel-size", "Image", Needs::contours, 1, "as in the file"},
    {"crop", "Image", Needs::image, 0, "whole image", FieldMenu::crop},
    {"level", "Image", Needs::density, 0, "none"},
    {"labels", "Image", Needs::labels, 0, "all", FieldMenu::labels},
    {"min-island", "Image", Needs::image},
    {"membranes", "Membranes", Needs::objects, 0, "none", FieldMenu::labels},
    {"ends", "Membranes", Needs::closing},
    {"inside", "Membranes", Needs::closing, 0, "click in the slice"},
    {"outside", "Membranes", Needs::closing, 0, "click in the slice"},
    {"draw", "Membranes", Needs::closing, 0, "draw in the slice"},
    {"erase", "Membranes", Needs::closing, 0, "rub in the slice"},
    {"beam", "Membranes", Needs::closing, 0, "auto"},
    {"open", "Membranes", Needs::walls},
    {"thickness", "Membranes", Needs::walls, 1, "off"},
    {"box", "Regions", Needs::anything, 1, "none", FieldMenu::box},
    {"hole", "Regions", Needs::anything, 0, "none", FieldMenu::regions},
    {"merge", "Regions", Needs::objects, 0, "none", FieldMenu::labels},
    {"min-gap", "Regions", Needs::anything, 1, "off"},
    {"space-share", "Regions", Needs::anything, 0, "off"},
    {"numbering", "Regions", Needs::anything, 0, "the labels' own"},
    {"order", "Result"},
    {"scale", "Result", Needs::anything, 0, "1"},
    {"deviation", "Result"},
    {"voxel-smoothing", "", Needs::image},
    {"from-contours", "", Needs::labels},
    {"resolution", "", Needs::anything, 1, "auto"},
    {"blobbyness", "", Needs::molecule},
    {"isovalue", "", Needs::molecule},
    {"hetero", "", Needs::molecule},
    {"radius", "", Needs::anything, 1, "off: nearest vertices"},
    {"within", "", Needs::anything, 1, "such as 30 nm"},
    {"translate", "", Needs::anything, 1},
    {"by", "", Needs::anything, 1},
    {"from", "", Needs::anything, 0, "everywhere"},
    {},
});

template <class Content>
bool has_source(const Scene& scene) {
    return std::ranges::any_of(scene.sources, [](const auto& source) {
        return std::holds_alternative<Content>(source->content);
    });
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

bool applies(const operations::Parameter& parameter, const State& state, bool closes) {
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

QString empty_meaning(const operations::Operation& operation,
                      const operations::Parameter& parameter, const Document& document) {
    if (parameter.fallback) return text(operations::to_string(*parameter.fallback));
    if (parameter.placeholder == "RULE" && parameter.required) return "or type a rule";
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
