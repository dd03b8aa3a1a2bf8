#include "tomomesh/modelling/cut.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/legend_edits.hpp"
#include "tomomesh/operations/model_edits.hpp"

namespace tomomesh::operations {
namespace {

Report run_cut(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    const auto& n = arguments.get<std::vector<double>>("plane");
    modelling::CutOptions options{.plane = {normalized({n[3], n[4], n[5]}), {n[0], n[1], n[2]}}};
    if (options.plane.normal == Vec3{})
        throw UsageError("--plane needs a point and then a normal, which cannot be 0,0,0");
    const auto& kept = arguments.get<std::string>("keep");
    if (kept != "both")
        options.kept = kept == "front" ? modelling::Kept::front : modelling::Kept::back;
    if (arguments.has("near")) options.near = point_of(arguments, "near");
    options.wall_name = arguments.get_or<std::string>("wall", "");
    if (arguments.has("wall")) check_name(options.wall_name);

    ModelEdit edit(scene, progress);
    options.regions = edit.named(arguments, "region");
    edit.repair({&options.regions});
    options.name = new_name_of(arguments, scene.legend);
    edit.note(modelling::cut(scene.surface, scene.legend, edit.layout(), options, progress));
    return edit.finish();
}

}  // namespace

Operation cut_operation() {
    Parameter plane = point_parameter(
        "plane",
        "Cut along the plane that has this point and this normal. The normal points to the front.");
    plane.count = 6;
    plane.placeholder = "x,y,z,nx,ny,nz";
    plane.required = true;
    return {
        .name = "cut",
        .title = "Cut by a plane",
        .help = "Divide the regions that a plane meets, with a flat marked wall between the parts.",
        .example = "cell.obj -o halves.vtp --plane 0,0,0,1,0,1 --region cell --name apex",
        .stage = Stage::model,
        .parameters =
            {plane,
             choice_parameter("keep", "Keep both sides, or only one.", {"both", "front", "back"}),
             region_parameter("region", "Cut only this region."),
             point_parameter("near",
                             "Cut only the part nearest to this point, such as one spine, "
                             "and nothing else that the plane meets."),
             text_parameter("name", "NAME",
                            "Give this name to the part in front or, if only one side is kept, to "
                            "the kept part."),
             advanced(text_parameter(
                 "wall", "NAME", "Give the new walls this marker. By default each has its own."))},
        .run = run_cut};
}

}  // namespace tomomesh::operations
