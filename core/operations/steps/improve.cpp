#include "tomomesh/tetra/improve.hpp"

#include "tomomesh/operations/remesh_and_fill.hpp"
#include "tomomesh/operations/size_parameters.hpp"

namespace tomomesh::operations {
namespace {

Report run_improve(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    return edit_tetrahedra(scene, arguments, progress,
                           [&](blocks::FlatMesh& mesh, const edit::WholeRegions& wholes) {
                               progress.begin("Improving");
                               const double target = arguments.get<double>("target-dihedral");
                               tetra::mark_poor_tets(mesh, 0, scene.legend, target);
                               tetra::improve(mesh, scene.legend, wholes, {target}, progress);
                           });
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
