#include "tomomesh/modelling/scatter.hpp"
#include "tomomesh/operations/shape_parameters.hpp"

namespace tomomesh::operations {
namespace {

Report run_add(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    ModelEdit edit(scene, progress);
    edit.repair();
    modelling::Body body = shape_of(arguments, scene, edit, progress);
    if (!arguments.has("at") && !arguments.has("file") &&
        overlap_of(arguments) == modelling::Overlap::refuse &&
        modelling::runs_into_wall(scene.surface, body))
        modelling::move_to_room(scene.surface, body, progress);
    modelling::enter_body(body, scene.legend, new_name_of(arguments, scene.legend));
    edit.note(
        modelling::insert_body(scene.surface, scene.legend, body, overlap_of(arguments), progress));
    Report report = edit.finish();
    require_change(report,
                   "nothing is left of the new body, since other bodies fill all of its space. "
                   "Place it elsewhere.");
    return report;
}

}  // namespace

Operation add_operation() {
    std::vector<Parameter> parameters = placed_shape_parameters();
    std::ranges::find(parameters, "at", &Parameter::name)->help =
        "Put the centre of the new body here. By default a shape goes where there is room near the "
        "middle of the scene, and a file stays where it is.";
    parameters.push_back(text_parameter("name", "NAME", "Give the new region this name."));
    parameters.push_back(overlap_parameter());
    return {.name = "add",
            .title = "Add an object",
            .help = "Put a sphere, a tube, a box or the objects of another file into the scene.",
            .example = "cell.obj -o more.vtp --radius 25 --at 40,0,0 --name granule",
            .stage = Stage::model,
            .parameters = parameters,
            .run = run_add};
}

}  // namespace tomomesh::operations
