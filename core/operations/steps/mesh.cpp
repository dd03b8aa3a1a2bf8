#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/operations/carry_fields.hpp"
#include "tomomesh/operations/remesh_and_fill.hpp"
#include "tomomesh/operations/shared.hpp"
#include "tomomesh/operations/stages.hpp"

namespace tomomesh {

Operation extract_operation();
Operation repair_operation();
Operation remesh_operation();
Operation tetrahedralize_operation();
Operation improve_operation();

namespace {

/// It grows for a very large input, whose every wrinkle would give a mesh too large to solve on.
double default_tolerance(const Surface& surface) {
    constexpr double many_triangles = 1e6;
    return 1.5 * detail_length(surface) *
           std::sqrt(std::max(1.0, static_cast<double>(surface.size<3>()) / many_triangles));
}

Report run_mesh(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    // Once the result is scaled, it can no longer take its vertex values from the input.
    const bool has_fields = !scene.surface_fields.empty() || !scene.volume_fields.empty();
    const Scene input = has_fields && arguments.has("scale") ? scene : Scene{};
    Report report;
    std::optional<Polytope> lamella;
    const bool closes = arguments.has("membranes") || !seeds_of(arguments).empty();
    if (!scene.extracted && (closes || !scene.sources.empty()))
        report = extract_scene(scene, arguments, lamella, progress);
    const double tolerance = arguments.get_or("tolerance", default_tolerance(scene.surface));
    const Report repaired = repair_scene(scene, arguments, lamella, progress);
    report.append({repaired.findings});
    std::map<std::string, double> before;
    for (const auto& [id, measure] : measure_regions(scene.surface))
        before[scene.legend.region_name(id)] = measure.volume;
    for (const VolumeChange& change : repaired.volumes) before[change.region] = change.before;
    apply_region_parameters(arguments, scene.legend);

    // Remeshing and improving share the tolerance.
    const RemeshOptions remeshing{arguments.get_or("edge-length", 0.0), tolerance * 2 / 3,
                                  !arguments.get<bool>("ignore-gaps"),
                                  arguments.integer("order") == 2};
    const FillPlan plan{remeshing,
                        {remeshing.edge_length},
                        arguments.get_or("min-gap", 0.0),
                        arguments.has("tolerance")};
    report.append(remesh_and_fill(scene, plan, progress));
    Arguments improving = arguments;
    improving.values["tolerance"] = tolerance / 3;
    std::erase_if(report.figures, [](const Figure& row) { return !row.key.starts_with("seen_"); });
    report.append({.figures = run_part("improve", scene, improving, progress).figures});

    report.figures.push_back({"tolerance", tolerance});

    report.volumes.clear();
    for (const auto& [id, filled] : measure_regions(scene.volume)) {
        report.volumes.push_back(
            {scene.legend.region_name(id), before[scene.legend.region_name(id)], filled.volume});
    }
    if (arguments.has("scale")) {
        report.append(carry_fields(input, scene, progress));
        report.append(run_part("transform", scene, arguments, progress));
    }
    if (arguments.integer("order") == 2)
        report.append(run_part("second-order", scene, {}, progress));
    return report;
}

}  // namespace

Operation mesh_operation() {
    std::vector<Parameter> parameters =
        parameters_of({remesh_operation(), tetrahedralize_operation(), repair_operation(),
                       improve_operation(), extract_operation()});
    parameters.push_back({.name = "scale",
                          .help = "Multiply the result's coordinates by this. All other lengths "
                                  "stay in the input's unit.",
                          .min = 1e-15,
                          .max = 1e15,
                          .placeholder = "S"});
    parameters.push_back(
        integer_parameter("order", "Make four-node (1) or ten-node (2) tetrahedra.", 1, 1, 2));
    return {.name = "mesh",
            .title = "Mesh it",
            .help = "Do the whole job: extract, repair, remesh, tetrahedralize and improve.",
            .stage = Stage::everything,
            .parameters = parameters,
            .run = run_mesh};
}

}  // namespace tomomesh
