#include "tomomesh/condition/gamer/coarsen.hpp"
#include "tomomesh/operations/guarded.hpp"
#include "tomomesh/operations/size_parameters.hpp"

namespace tomomesh::operations {
namespace {

Report run_coarsen_dense(Scene& scene, const Selection& selection, const Arguments& arguments,
                         Progress& progress) {
    progress.begin("Coarsening");
    return edit_guarded(
        scene, selection, arguments, true, progress, [&](edit::Guard& guard, auto& active) {
            repeat_passes(arguments, progress, [&] {
                condition::coarsen_dense(guard, active, arguments.get<double>("rate"),
                                         arguments.get<double>("weight"));
            });
        });
}

}  // namespace

Operation coarsen_dense_operation() {
    return {.name = "coarsen-dense",
            .title = "Coarsen dense",
            .help =
                "Remove vertices where the triangles are small, as GAMer does. A vertex's score is "
                "its longest edge divided by its body's mean edge, to the power of the weight.",
            .example = "cell.obj -o coarse.obj --rate 2 --max-iter 2",
            .scope = Scope::selection_or_scene,
            .parameters = {real_parameter(
                               "rate",
                               "Remove vertices that score below this. A higher rate removes more.",
                               1.6, 0, 1e9),
                           real_parameter("weight",
                                          "Raise the ratio of the edge lengths to this power.", 10,
                                          0, 100),
                           passes_parameter(), tolerance_parameter()},
            .run = run_coarsen_dense};
}

}  // namespace tomomesh::operations
