#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/scene_edits.hpp"

namespace tomomesh::operations {
namespace {

Report run_flip_normals(Scene& scene, const Selection& selection, const Arguments&,
                        Progress& progress) {
    if (!selection.empty() && selection.surface.level<3>().empty())
        throw InputError("select triangles of the surface to flip, or nothing");
    return edit_surface(scene, progress, [&](Surface& surface) {
        for (const Triangle t : surface.all<3>()) {
            if (!selection.empty() && !selection.surface.contains(t)) continue;
            // Until repair has found the regions, only the winding says which side is inside.
            if (scene.repaired) {
                surface.turn(t);
            } else {
                surface[t].reversed = !surface[t].reversed;
            }
        }
    });
}

}  // namespace

Operation flip_normals_operation() {
    return {.name = "flip-normals",
            .title = "Flip normals",
            .help = "Turn the triangles over, so that their normals point the other way.",
            .example = "cell.obj -o inward.obj",
            .stage = Stage::repair,
            .scope = Scope::selection_or_scene,
            .run = run_flip_normals};
}

}  // namespace tomomesh::operations
