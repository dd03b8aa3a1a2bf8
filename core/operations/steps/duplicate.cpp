#include "tomomesh/operations/model_edits.hpp"

namespace tomomesh::operations {
namespace {

Report run_duplicate(Scene& scene, const Selection& selection, const Arguments& arguments,
                     Progress& progress) {
    constexpr double usual_step = 1.2;  // in widths of the body, which leaves a clear gap
    ModelEdit edit(scene, progress);
    modelling::Body body = edit.copy(edit.chosen(arguments, selection));
    Box box;
    for (const Vec3& p : body.walls.points) box.add(p);
    body.move(modelling::motion_about(
        body.centre(), 1, point_of(arguments, "rotate"),
        point_of(arguments, "translate", {usual_step * box.size().x, 0, 0})));
    modelling::enter_body(body, scene.legend, new_name_of(arguments, scene.legend));
    edit.note(
        modelling::insert_body(scene.surface, scene.legend, body, overlap_of(arguments), progress));
    return edit.finish();
}

}  // namespace

Operation duplicate_operation() {
    return {.name = "duplicate",
            .title = "Duplicate",
            .help = "Copy an object, with what it encloses.",
            .example = "cell.obj -o two.vtp --region vesicle --translate -10,-100,0",
            .stage = Stage::model,
            .scope = Scope::selection_or_scene,
            .parameters = {region_parameter("region", "Copy this object."),
                           point_parameter("translate",
                                           "Move the copy by this. By default it goes beside the "
                                           "object, along x."),
                           rotate_parameter(),
                           text_parameter("name", "NAME", "Give the copy this name."),
                           overlap_parameter()},
            .run = run_duplicate};
}

}  // namespace tomomesh::operations
