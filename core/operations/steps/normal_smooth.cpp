#include "tomomesh/condition/gamer/smooth.hpp"
#include "tomomesh/operations/guarded.hpp"
#include "tomomesh/operations/measuring.hpp"
#include "tomomesh/operations/size_parameters.hpp"

namespace tomomesh::operations {
namespace {

Report run_normal_smooth(Scene& scene, const Selection& selection, const Arguments& arguments,
                         Progress& progress) {
    progress.begin("Smoothing normals");
    return edit_guarded(scene, selection, arguments, true, progress,
                        [&](edit::Guard& guard, auto& active) {
                            repeat_passes(arguments, progress, [&] {
                                condition::normal_smooth(guard, active, arguments.get<double>("k"));
                            });
                        });
}

}  // namespace

Operation normal_smooth_operation() {
    return {.name = "normal-smooth",
            .title = "Smooth normals",
            .help = "Remove small bumps by turning each triangle towards its neighbours.",
            .example = "cell.obj -o smooth.obj --max-iter 2",
            .scope = Scope::selection_or_scene,
            .parameters = {real_parameter("k",
                                          "Set how strongly a triangle ignores neighbours that "
                                          "face another way. A higher value keeps sharper ridges.",
                                          1, 0, 100),
                           passes_parameter(), tolerance_parameter(), deviation_parameter()},
            .run = run_normal_smooth};
}

}  // namespace tomomesh::operations
