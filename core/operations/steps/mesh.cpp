#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/condition/remesh.hpp"
#include "tomomesh/operations/shared.hpp"
#include "tomomesh/operations/stages.hpp"
#include "tomomesh/repair/gap.hpp"
#include "tomomesh/repair/repair.hpp"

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

/// Cuts and remeshes once more round the place where TetGen failed; the second time, rebuilds the
/// bodies there.
void mend_near(Scene& scene, const std::optional<Vec3>& place, int attempt,
               const RemeshOptions& remeshing, Report& report, Progress& progress) {
    RepairOptions options{.again = true, .rebuild = attempt > 0};
    if (place) options.trouble = {*place};
    report.append({repair(scene, options, progress).findings});
    Selection near;
    const double reach = 10 * std::max(remeshing.tolerance, median_edge_length(scene.surface));
    for (const Vertex v : scene.surface.all<1>()) {
        if (attempt == 0 && place && distance(scene.surface.position(v), *place) < reach)
            near.surface.insert(v);
    }
    remesh(scene.surface, scene.legend, near, remeshing, progress);
}

void fill(Scene& scene, const Arguments& arguments, const RemeshOptions& remeshing, Report& report,
          Progress& progress) {
    for (int attempt = 0;; ++attempt) {
        try {
            run_part("tetrahedralize", scene, arguments, progress);
            return;
        } catch (const InternalError& error) {
            if (attempt == 2) throw;
            report.findings.push_back({"tetgen_retried",
                                       "mended the surface again, since TetGen failed on it", 1,
                                       error.position()});
            mend_near(scene, error.position(), attempt, remeshing, report, progress);
        }
    }
}

Report run_mesh(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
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
    scene.surface_changed();
    remesh(scene.surface, scene.legend, {}, remeshing, progress);
    if (arguments.has("min-gap"))
        report.append(
            {widen_gaps(scene.surface, scene.legend, arguments.get<double>("min-gap"), progress)});
    fill(scene, arguments, remeshing, report, progress);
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
    if (arguments.has("scale")) run_part("transform", scene, arguments, progress);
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
