#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/scene_edits.hpp"

namespace tomomesh::operations {
namespace {

Report run_surface(Scene& scene, const Selection&, const Arguments&, Progress& progress) {
    if (scene.volume.empty())
        throw InputError(
            "there are no tetrahedra to take the surface of. Mesh first, or open a volume mesh.");
    return edit_surface(scene, progress, [](Surface&) {});
}

}  // namespace

Operation surface_operation() {
    return {.name = "surface",
            .title = "Keep the surface",
            .help = "Drop the tetrahedra, and keep their walls.",
            .example = "cell.vtu -o walls.vtp",
            .stage = Stage::tetrahedralize,
            .run = run_surface};
}

}  // namespace tomomesh::operations
