#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/tune.hpp"
#include "tomomesh/operations/shared.hpp"

namespace tomomesh {

Operation extract_operation();
Operation repair_operation();
Operation remesh_operation();
Operation tetrahedralize_operation();
Operation improve_operation();

namespace {

Arguments with_tolerance(Arguments arguments, double tolerance) {
    arguments.values["tolerance"] = tolerance;
    return arguments;
}

Report run(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    Report report = ensure_extracted(scene, arguments, progress);
    const double detail = detail_length(scene.surface);
    const Report repaired = run_part("repair", scene, arguments, progress);
    report.findings.insert(report.findings.end(), repaired.findings.begin(),
                           repaired.findings.end());
    const auto before = measure_regions(scene.surface);
    apply_region_parameters(arguments, scene.legend);

    // Remeshing and improving share the tolerance.
    const double tolerance = arguments.get_or("tolerance", 1.5 * detail);
    run_part("remesh", scene, with_tolerance(arguments, tolerance * 2 / 3), progress);
    run_part("tetrahedralize", scene, arguments, progress);
    report.figures =
        run_part("improve", scene, with_tolerance(arguments, tolerance / 3), progress).figures;

    report.volumes.clear();
    for (const auto& [id, fill] : measure_regions(scene.volume)) {
        const std::string name = scene.legend.region_name(id);
        const auto original = std::ranges::find(repaired.volumes, name, &VolumeChange::region);
        report.volumes.push_back(
            {name, original != repaired.volumes.end() ? original->before : before.at(id).volume,
             fill.volume});
    }
    return report;
}

}  // namespace

Operation mesh_operation() {
    return {
        .name = "mesh",
        .title = "Mesh it",
        .help = "Do the whole job: extract, repair, remesh, tetrahedralize and improve.",
        .stage = Stage::everything,
        .parameters = parameters_of({remesh_operation(), tetrahedralize_operation(),
                                     repair_operation(), improve_operation(), extract_operation()}),
        .run = run};
}

}  // namespace tomomesh
