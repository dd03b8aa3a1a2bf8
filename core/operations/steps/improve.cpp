#include "tomomesh/tetra/improve.hpp"

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/remesh_and_fill.hpp"
#include "tomomesh/operations/size_parameters.hpp"
#include "tomomesh/tetra/improving/shortfall.hpp"

namespace tomomesh::operations {
namespace {

/// Of the walls' detail: enough to open a sliver on them, and too little to be seen.
constexpr double usual_wall_tolerance = 0.25;

Report run_improve(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    if (scene.volume.empty())
        throw InputError("there are no tetrahedra to improve. Tetrahedralize first.");
    for (const Finding& defect : analysis::find_defects(scene.volume)) {
        if (defect.kind != "crowded_face") continue;
        throw InputError("this mesh cannot be improved: " + defect.message + " at " +
                             to_string(*defect.position) + ". Mesh its surface again instead.",
                         defect.position);
    }
    Report report;
    if (scene.volume.is_second_order())
        report.findings.push_back({"edge_nodes_dropped", "made the elements first order again"});
    progress.begin("Improving");
    const double target = arguments.get<double>("target-dihedral");
    const edit::Tolerance usual = [](const auto& piece) {
        return usual_wall_tolerance * piece.detail;
    };
    blocks::FlatMesh mesh = blocks::flat_mesh_of(
        scene.volume, arguments.has("tolerance") ? given_tolerance(arguments) : usual);
    tetra::mark_poor_tets(mesh, 0, scene.legend, target);
    tetra::improve(mesh, scene.legend, edit::measure_closed_regions(scene.surface), {target},
                   progress);
    tetra::Shortfalls shortfalls(target);
    shortfalls.add(mesh, scene.legend);
    report.append({shortfalls.findings()});
    report.append(take_mesh(scene, std::move(mesh)));
    return report;
}

}  // namespace

Operation improve_operation() {
    const Parameter target = advanced(real_parameter(
        "target-dihedral",
        "Work on tetrahedra with a dihedral angle within this many degrees of 0 or 180.",
        tetra::ImproveOptions{}.target_dihedral, 0, 40));
    return {
        .name = "improve",
        .title = "Improve tetrahedra",
        .help =
            "Raise the worst dihedral angles by flips, moves, collapses and insertions, keeping "
            "regions and markers.",
        .example = "cell.vtu -o better.vtu --target-dihedral 32",
        .stage = Stage::tetrahedralize,
        .parameters = {target, positive_parameter("tolerance", "D",
                                                  "Move the walls no further than this. By default "
                                                  "it is about a quarter of their edge length.")},
        .run = run_improve};
}

}  // namespace tomomesh::operations
