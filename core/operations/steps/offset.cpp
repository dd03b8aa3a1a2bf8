#include "tomomesh/modelling/offset.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/edit/active.hpp"
#include "tomomesh/modelling/excerpt.hpp"
#include "tomomesh/operations/model_edits.hpp"

namespace tomomesh::operations {
namespace {

/// Repairs the scene, and returns the selected vertices. Repair may change the vertices' handles,
/// but does not move a sound wall, so they are found again by position.
std::vector<Vertex> selected_after_repair(Scene& scene, const Selection& selection,
                                          ModelEdit& edit) {
    std::vector<char> active = edit::active_vertices(scene.surface, selection);
    std::set<Vec3, modelling::ByPosition> places;
    const bool was_repaired = scene.repaired;
    for (const Vertex v : scene.surface.all<1>()) {
        if (!was_repaired && active[v.index()] != 0) places.insert(scene.surface.position(v));
    }
    edit.repair();
    std::vector<Vertex> part;
    for (const Vertex v : scene.surface.all<1>()) {
        if (was_repaired ? active[v.index()] != 0 : places.contains(scene.surface.position(v)))
            part.push_back(v);
    }
    return part;
}

Report run_offset(Scene& scene, const Selection& selection, const Arguments& arguments,
                  Progress& progress) {
    const modelling::OffsetOptions options{arguments.get<double>("distance"),
                                           arguments.get_or("falloff", 0.0),
                                           arguments.get<std::string>("overlap") == "stop"};
    if (options.distance == 0) throw UsageError("--distance needs a number other than 0");
    ModelEdit edit(scene, progress);
    if (!arguments.has("region")) {
        const std::vector<Vertex> part = selected_after_repair(scene, selection, edit);
        edit.note(modelling::offset_part(scene.surface, scene.legend, edit.layout(), part, options,
                                         progress));
        return edit.finish();
    }
    modelling::Regions regions = edit.named(arguments, "region");
    edit.repair({&regions});
    edit.note(modelling::offset_body(scene.surface, scene.legend, edit.layout(), regions, options,
                                     progress));
    return edit.finish();
}

}  // namespace

Operation offset_operation() {
    return {.name = "offset",
            .title = "Offset",
            .help = "Inflate or shrink a body, or the selected part with a smooth falloff.",
            .example = "cell.obj -o smaller.vtp --region nucleus --distance -15",
            .stage = Stage::model,
            .scope = Scope::selection_or_scene,
            .parameters = {{.name = "distance",
                            .help = "Move the wall this far out, or in if it is negative.",
                            .min = -greatest_scale,
                            .max = greatest_scale,
                            .placeholder = "D",
                            .required = true,
                            .length_power = 1},
                           region_parameter("region", "Move only the outer wall of this region."),
                           positive_parameter(
                               "falloff", "L",
                               "Blend the moved part into the surrounding wall over this length. "
                               "By default it is twice the distance, or three edges."),
                           choice_parameter(
                               "overlap",
                               "If the wall runs into another: fail, or stop short of it there.",
                               {"refuse", "stop"})},
            .run = run_offset};
}

}  // namespace tomomesh::operations
