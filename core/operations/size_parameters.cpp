#include "tomomesh/operations/size_parameters.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/measuring.hpp"

namespace tomomesh::operations {

Parameter tolerance_parameter() {
    return positive_parameter(
        "tolerance", "D",
        "Move the surface no further than this. By default it is about one edge length of the "
        "input, measured for each body; in `mesh` it is one and a half.");
}

Parameter edge_length_parameter() {
    return positive_parameter("edge-length", "L",
                              "Aim for this edge length. By default it follows the curvature.");
}

edit::Tolerance given_tolerance(const Arguments& arguments) {
    if (!arguments.has("tolerance")) return {};
    return [given = arguments.get<double>("tolerance")](const auto&) { return given; };
}

std::vector<Parameter> region_parameters() {
    return {{.name = "hole",
             .help = "Leave this region, given by name or number, empty.",
             .type = ParameterType::texts,
             .placeholder = "REGION"},
            {.name = "max-volume",
             .help = "Make no tetrahedron larger than this volume. REGION=V limits one region; V "
                     "alone limits all the others.",
             .type = ParameterType::texts,
             .placeholder = "[REGION=]V",
             .length_power = 3}};
}

void apply_region_parameters(const Arguments& arguments, Legend& legend) {
    for (const std::string& name : arguments.get_or<std::vector<std::string>>("hole", {})) {
        legend.regions.at(legend.find_region(name)).hole = true;
    }
    std::vector<std::string> limits = arguments.get_or<std::vector<std::string>>("max-volume", {});
    std::ranges::stable_partition(
        limits, [](const std::string& text) { return text.find('=') == std::string::npos; });
    for (const std::string& text : limits) {
        const std::size_t split = text.rfind('=');  // the last one, since a name may hold a "=" too
        const double volume = parse_number(text.substr(split + 1), "max-volume");
        if (volume <= 0)
            throw UsageError("--max-volume needs a volume above 0, not \"" + text + "\"");
        const RegionId only =
            split == std::string::npos ? outside : legend.find_region(text.substr(0, split));
        for (auto& [id, region] : legend.regions) {
            if (only == outside || only == id) region.max_volume = volume;
        }
    }
}

void limit_all_regions_alike(const Arguments& arguments, Legend& legend) {
    for (const std::string& text : arguments.get_or<std::vector<std::string>>("max-volume", {})) {
        const double volume = parse_number(text.substr(text.rfind('=') + 1), "max-volume");
        for (auto& [id, region] : legend.regions) {
            if (region.max_volume == 0 || volume < region.max_volume) region.max_volume = volume;
        }
    }
}

FillPlan fill_plan(const Arguments& arguments, const Scene& scene, const Progress& progress) {
    const condition::RemeshOptions remeshing = mesh_remeshing(arguments, scene, progress);
    return {
        remeshing,
        {.edge_length = remeshing.edge_length, .local_size = remeshing.local_size, .lattice = true},
        {arguments.get<double>("target-dihedral"), 1 / remeshing_share}};
}

condition::RemeshOptions mesh_remeshing(const Arguments& arguments, const Scene& scene,
                                        const Progress& progress) {
    return {
        arguments.get_or("edge-length", 0.0), remeshing_share * arguments.get_or("tolerance", 0.0),
        !arguments.get_or("ignore-gaps", false), arguments.get_or<std::int64_t>("order", 1) == 2,
        local_size_of(arguments, scene, progress)};
}

}  // namespace tomomesh::operations
