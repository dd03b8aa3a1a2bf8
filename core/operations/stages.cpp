#include "tomomesh/operations/stages.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::operations {
namespace {

std::vector<double> numbers_of(const std::string& name, const std::string& text) {
    return std::get<std::vector<double>>(
        parse_value({.name = name, .type = ParameterType::reals}, text));
}

[[noreturn]] void refuse_stroke(const std::string& name, const std::string& text) {
    throw UsageError(
        "--" + name + " needs " +
        (name == "draw" ? "the axis across the slice and two or more points, as in z:0,0,5,90,40,5"
                        : "a radius and one or more points, as in 30:0,0,5,90,40,5") +
        ", not \"" + text + "\"");
}

/// The text before a stroke's colon, and the points after it.
std::pair<std::string, std::vector<Vec3>> split_stroke(const std::string& name,
                                                       const std::string& text) {
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos) refuse_stroke(name, text);
    const std::vector<double> n = numbers_of(name, text.substr(colon + 1));
    if (n.empty() || n.size() % 3 != 0) refuse_stroke(name, text);
    std::vector<Vec3> points;
    for (std::size_t i = 0; i < n.size(); i += 3) points.push_back({n[i], n[i + 1], n[i + 2]});
    return {text.substr(0, colon), points};
}

}  // namespace

Parameter box_parameter() {
    return of_length(
        text_parameter("box", "auto|image|lamella|x0,y0,z0,x1,y1,z1",
                       "Clip everything to a box, and mesh the space between the objects too. "
                       "The image is the outer faces of its voxels, or of the crop's. "
                       "The lamella is the thinnest slab that holds them, tilted if need be."));
}

BoxChoice box_of(const Arguments& arguments) {
    const auto text = arguments.get_or<std::string>("box", "");
    if (text.empty()) return {};
    if (text == "auto" || text == "lamella" || text == "image")
        return {Box{}, text == "lamella", text == "image"};
    const Parameter six{.name = "box", .type = ParameterType::reals, .count = 6};
    const auto n = std::get<std::vector<double>>(parse_value(six, text));
    if (n[0] >= n[3] || n[1] >= n[4] || n[2] >= n[5]) {
        throw UsageError(
            "--box needs the low corner and then the high one, as x0,y0,z0,x1,y1,z1, not \"" +
            text + "\"");
    }
    return {Box{{n[0], n[1], n[2]}, {n[3], n[4], n[5]}}};
}

std::vector<membranes::Seed> seeds_of(const Arguments& arguments) {
    std::vector<membranes::Seed> seeds;
    for (const bool is_outside : {false, true}) {
        const Parameter three{
            .name = is_outside ? "outside" : "inside", .type = ParameterType::reals, .count = 3};
        for (const std::string& text : arguments.get_or<std::vector<std::string>>(three.name, {})) {
            // A name may hold an equals sign too.
            const std::size_t split = is_outside ? std::string::npos : text.rfind('=');
            const auto n =
                std::get<std::vector<double>>(parse_value(three, text.substr(split + 1)));
            seeds.push_back({{n[0], n[1], n[2]},
                             split == std::string::npos ? "" : text.substr(0, split),
                             is_outside});
        }
    }
    return seeds;
}

std::vector<membranes::PenStroke> pen_strokes_of(const Arguments& arguments) {
    std::vector<membranes::PenStroke> strokes;
    for (const std::string& text : arguments.get_or<std::vector<std::string>>("draw", {})) {
        const auto [axis, points] = split_stroke("draw", text);
        if ((axis != "x" && axis != "y" && axis != "z") || points.size() < 2)
            refuse_stroke("draw", text);
        strokes.push_back({points, static_cast<std::size_t>(axis[0] - 'x')});
    }
    return strokes;
}

std::vector<membranes::EraserStroke> eraser_strokes_of(const Arguments& arguments) {
    std::vector<membranes::EraserStroke> strokes;
    for (const std::string& text : arguments.get_or<std::vector<std::string>>("erase", {})) {
        const auto [size, points] = split_stroke("erase", text);
        const std::vector<double> radius = numbers_of("erase", size);
        if (radius.size() != 1 || !(radius[0] > 0)) refuse_stroke("erase", text);
        strokes.push_back({points, radius[0]});
    }
    return strokes;
}

std::optional<Vec3> beam_of(const Arguments& arguments) {
    const auto text = arguments.get_or<std::string>("beam", "");
    if (text.empty()) return {};
    Vec3 beam;
    if (text == "x" || text == "y" || text == "z") {
        beam[static_cast<std::size_t>(text[0] - 'x')] = 1;
    } else if (const std::vector<double> n = numbers_of("beam", text); n.size() == 3) {
        beam = normalized({n[0], n[1], n[2]});
    }
    if (beam == Vec3{})
        throw UsageError("--beam needs x, y, z or a direction such as 0,0.3,1, not \"" + text +
                         "\"");
    return beam;
}

bool needs_extraction(const Scene& scene, const Arguments& arguments) {
    const auto has_points = [&](const char* name) {
        return !arguments.get_or<std::vector<std::string>>(name, {}).empty();
    };
    const bool closes = arguments.has("membranes") || has_points("inside") ||
                        has_points("outside") || arguments.has("draw") || arguments.has("erase");
    return !scene.extracted && (closes || !scene.sources.empty());
}

std::string declared_unit(const Scene& scene) {
    const auto has_it = [&](const auto& source) { return source->unit == scene.unit; };
    return std::ranges::any_of(scene.sources, has_it) ? "" : scene.unit;
}

}  // namespace tomomesh::operations
