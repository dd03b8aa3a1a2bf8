#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/operations/model_edits.hpp"
#include "tomomesh/operations/scene_edits.hpp"

namespace tomomesh::operations {
namespace {

Report delete_selection(Scene& scene, const Selection& selection, Progress& progress) {
    if (selection.surface.empty())
        throw InputError("select vertices, edges or triangles of the surface to delete");
    Report report = edit_surface(scene, progress, [&](Surface& surface) {
        for_each_level<1, 3>([&](auto level) {
            for (const auto simplex : selection.surface.level<level>()) {
                if (surface.contains(simplex)) surface.prune<1>(simplex);
            }
        });
    });
    scene.repaired = false;
    drop_unused(scene.legend, scene.surface);
    return report;
}

Report run_delete(Scene& scene, const Selection& selection, const Arguments& arguments,
                  Progress& progress) {
    if (!arguments.has("region") && !selection.empty())
        return delete_selection(scene, selection, progress);
    ModelEdit edit(scene, progress);
    modelling::Regions regions = edit.chosen(arguments, {});
    if (edit.take_overlapping(regions)) regions.clear();
    edit.repair({&regions});
    if (!regions.empty() && arguments.get<bool>("contents"))
        regions = edit.layout().with_contents(regions);
    modelling::remove_regions(scene.surface, edit.layout(), regions);
    return edit.finish();
}

}  // namespace

Operation delete_operation() {
    return {.name = "delete",
            .title = "Delete",
            .help =
                "Remove an object, and give its space to the surrounding region. With a selection, "
                "remove the selected parts and the triangles that contain them.",
            .example = "cell.obj -o fewer.vtp --region vesicle",
            .stage = Stage::model,
            .scope = Scope::selection_or_scene,
            .parameters = {region_parameter("region", "Remove this object."),
                           flag_parameter("contents", "Remove what the object encloses too.")},
            .run = run_delete};
}

}  // namespace tomomesh::operations
