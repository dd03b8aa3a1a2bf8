#include "tomomesh/operations/legend_edits.hpp"

#include <algorithm>

#include "tomomesh/base/errors.hpp"

namespace tomomesh::operations {

Parameter colour_parameter() {
    return {.name = "colour",
            .help = "Use this colour for drawing: red, green and blue, each from 0 to 1.",
            .type = ParameterType::reals,
            .min = 0,
            .max = 1,
            .count = 3,
            .placeholder = "r,g,b",
            .advanced = true};
}

Parameter limit_parameter(std::string name, std::string placeholder, std::string help) {
    return {.name = std::move(name),
            .help = std::move(help),
            .min = 0,
            .placeholder = std::move(placeholder),
            .length_power = 1};
}

void apply_colour(const Arguments& arguments, std::optional<Rgb>& colour) {
    if (!arguments.has("colour")) return;
    const auto& c = arguments.get<std::vector<double>>("colour");
    colour = Rgb{static_cast<float>(c[0]), static_cast<float>(c[1]), static_cast<float>(c[2])};
}

void check_name(const std::string& name) {
    if (name.find_first_not_of(' ') == std::string::npos ||
        std::ranges::any_of(name, [](unsigned char c) { return c < ' '; })) {
        throw UsageError("a name must be one line of text, and not blank");
    }
}

Report drop_outdated_volume(Scene& scene) {
    if (scene.volume.empty()) return {};
    scene.volume = {};
    scene.volume_fields.clear();
    return {{{"volume_dropped",
              "dropped the tetrahedra, which were made for the earlier settings; mesh again"}}};
}

}  // namespace tomomesh::operations
