#include "tomomesh/modelling/brush.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/model_edits.hpp"

namespace tomomesh::operations {
namespace {

Report run_brush(Scene& scene, const Selection&, const Arguments& arguments, Progress& progress) {
    const auto& n = arguments.get<std::vector<double>>("stroke");
    if (n.empty() || n.size() % 3 != 0)
        throw UsageError("--stroke needs three numbers for each point, as in 0,0,5,90,40,5");
    modelling::Stroke stroke{{}, arguments.get<double>("radius")};
    for (std::size_t i = 0; i < n.size(); i += 3)
        stroke.points.push_back({n[i], n[i + 1], n[i + 2]});
    const auto& mode = arguments.get<std::string>("mode");
    ModelEdit edit(scene, progress);
    edit.repair();
    if (mode == "smooth") {
        modelling::brush_smooth(scene.surface, stroke, arguments.integer("max-iter"), progress);
    } else {
        const double distance =
            arguments.get_or("distance", modelling::usual_stroke_height * stroke.radius);
        edit.note(modelling::brush_offset(scene.surface, scene.legend, edit.layout(), stroke,
                                          mode == "shrink" ? -distance : distance, progress));
    }
    return edit.finish();
}

}  // namespace

Operation brush_operation() {
    Parameter stroke = point_parameter("stroke", "Follow the line through these points on a wall.");
    stroke.count = 0;
    stroke.placeholder = "x,y,z,...";
    Parameter radius = positive_parameter(
        "radius", "R", "Let the effect fade out at this distance from the line.");
    stroke.required = radius.required = true;
    return {.name = "brush",
            .title = "Sculpt",
            .help = "Inflate, shrink or smooth a wall along a stroke, as far as there is room.",
            .example = "cell.obj -o bump.vtp --stroke 0,0,160,60,0,150 --radius 60",
            .stage = Stage::model,
            .parameters = {choice_parameter("mode", "Do this to the wall.",
                                            {"inflate", "shrink", "smooth"}),
                           positive_parameter("distance", "D",
                                              "Move the wall this far in or out, where the line "
                                              "runs. By default it is a quarter of the radius."),
                           advanced(integer_parameter("max-iter", "Smooth in this many passes.", 10,
                                                      1, 10000)),
                           advanced(radius), advanced(stroke)},
            .run = run_brush};
}

}  // namespace tomomesh::operations
