#include "tomomesh/operations/stages.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/sources/source.hpp"

namespace tomomesh::operations {

Parameter box_parameter() {
    return of_length(
        text_parameter("box", "auto|lamella|x0,y0,z0,x1,y1,z1",
                       "Clip everything to a box, and mesh the space between the objects too. "
                       "The lamella is the thinnest slab that holds them, tilted if need be."));
}

BoxChoice box_of(const Arguments& arguments) {
    const auto text = arguments.get_or<std::string>("box", "");
    if (text.empty()) return {};
    if (text == "auto" || text == "lamella") return {Box{}, text == "lamella"};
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

std::string declared_unit(const Scene& scene) {
    const auto has_it = [&](const auto& source) { return source->unit == scene.unit; };
    return std::ranges::any_of(scene.sources, has_it) ? "" : scene.unit;
}

}  // namespace tomomesh::operations
