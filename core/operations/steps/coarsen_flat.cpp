#include "tomomesh/condition/gamer/coarsen.hpp"
#include "tomomesh/operations/guarded.hpp"
#include "tomomesh/operations/size_parameters.hpp"

namespace tomomesh::operations {
namespace {

Report run_coarsen_flat(Scene& scene, const Selection& selection, const Arguments& arguments,
                        Progress& progress) {
    progress.begin("Coarsening");
    return edit_guarded(
        scene, selection, arguments, true, progress, [&](edit::Guard& guard, auto& active) {
            repeat_passes(arguments, progress, [&] {
                condition::coarsen_flat(guard, active, arguments.get<double>("rate"),
                                        arguments.get<double>("weight"),
                                        arguments.integer("rings"));
            });
        });
}

}  // namespace

Operation coarsen_flat_operation() {
    return {
        .name = "coarsen-flat",
        .title = "Coarsen flat",
        .help =
            "Remove vertices where the surface is flat, as GAMer does. A vertex's score says how "
            "much the surface bends there: it is the second eigenvalue of the structure tensor "
            "divided by the first, to the power of the weight.",
        .example = "cell.obj -o coarse.obj --rate 0.1",
        .scope = Scope::selection_or_scene,
        .parameters = {real_parameter(
                           "rate",
                           "Remove vertices that score below this. A higher rate removes more.",
                           0.016, 0, 1),
                       real_parameter("weight", "Raise the ratio of the eigenvalues to this power.",
                                      0.5, 0, 100),
                       passes_parameter(), rings_parameter(), tolerance_parameter()},
        .run = run_coarsen_flat};
}

}  // namespace tomomesh::operations
