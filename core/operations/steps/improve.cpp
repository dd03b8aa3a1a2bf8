#include "tomomesh/tetra/improve.hpp"

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/scene_edits.hpp"
#include "tomomesh/operations/size_parameters.hpp"

namespace tomomesh::operations {
namespace {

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
    if (!scene.volume.edge_nodes.empty())
        report.findings.push_back({"edge_nodes_dropped", "made the elements first order again"});
    report.append({tetra::improve(
        scene.volume, scene.legend,
        {arguments.get<double>("target-dihedral"), given_tolerance(arguments)}, progress)});
    report.append(volume_changed(scene));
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
