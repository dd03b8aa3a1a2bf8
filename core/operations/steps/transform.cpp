#include "tomomesh/model/transform.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/carry_fields.hpp"
#include "tomomesh/operations/model_edits.hpp"
#include "tomomesh/operations/scene_edits.hpp"

namespace tomomesh::operations {
namespace {

Report transform_scene(Scene& scene, const Arguments& arguments, Progress& progress) {
    Report report = ensure_extracted(scene, {}, progress);
    const double scale = arguments.get_or("scale", 1.0);
    const Vec3 centre = arguments.get<bool>("centre") ? scene.surface.bounds().centre() : Vec3{};
    const Vec3 shift = point_of(arguments, "translate");
    const bool turns = arguments.has("rotate");
    report.append(transform(scene, scale, centre, turns ? Vec3{} : shift));
    scene.unit = scaled_unit(scene.unit, scale);
    if (!turns) return report;
    const modelling::Motion motion =
        modelling::motion_about({}, 1, point_of(arguments, "rotate"), shift);
    for (VertexData& vertex : scene.surface.all_data<1>())
        vertex.position = motion(vertex.position);
    scene.volume.move_points([&](Vec3& p) { p = motion(p); });

    return report;
}

/// A copy of the walls with their fields, in which the walls of `regions` have been moved and their
/// values scaled. The fields of the transformed scene are interpolated from this copy.
Scene moved_fields(const Scene& scene, const modelling::Regions& regions,
                   const modelling::Motion& motion, double scale, const Progress& progress) {
    Scene walls;
    walls.surface = scene.surface;
    carry_fields(scene, walls, progress);
    std::set<Vertex> moved;
    for (const Triangle t : walls.surface.all<3>()) {
        const Wall& wall = walls.surface.wall(t);
        if (!regions.contains(wall.front) && !regions.contains(wall.back)) continue;
        for (const Vertex v : walls.surface.vertices(t)) moved.insert(v);
    }
    for (const Vertex v : moved) {
        walls.surface[v].position = motion(walls.surface.position(v));
        for (Field& field : walls.surface_fields)
            field.values[v.index()] *= std::pow(scale, field.length_power.value_or(0));
    }
    return walls;
}

Report transform_objects(Scene& scene, const Selection& selection, const Arguments& arguments,
                         Progress& progress) {
    constexpr double most_scale = 1e6;  // beyond this, coordinates have too few digits left
    const double scale = arguments.get_or("scale", 1.0);
    if (std::max(scale, 1 / scale) > most_scale)
        throw UsageError("--scale needs a number from 1e-06 up to 1e+06 for one object");
    ModelEdit edit(scene, progress);
    const modelling::Regions objects = edit.chosen(arguments, selection);
    const bool has_fields = !scene.surface_fields.empty() || !scene.volume_fields.empty();
    const Scene before = has_fields ? scene : Scene{};
    modelling::Body body = edit.take(objects, !arguments.get<bool>("alone"));
    const Vec3 centre = body.centre();
    const modelling::Motion motion = modelling::motion_about(
        centre, scale, point_of(arguments, "rotate"),
        point_of(arguments, "translate") - (arguments.get<bool>("centre") ? centre : Vec3{}));
    body.move(motion);
    edit.note(
        modelling::insert_body(scene.surface, scene.legend, body, overlap_of(arguments), progress));
    Report report = edit.finish();
    if (has_fields) {
        const Scene values = moved_fields(before, before.repaired ? body.regions() : objects,
                                          motion, scale, progress);
        report.append(carry_fields(values, scene, progress));
    }
    return report;
}

Report run_transform(Scene& scene, const Selection& selection, const Arguments& arguments,
                     Progress& progress) {
    return arguments.has("region") || !selection.empty()
               ? transform_objects(scene, selection, arguments, progress)
               : transform_scene(scene, arguments, progress);
}

}  // namespace

Operation transform_operation() {
    return {
        .name = "transform",
        .title = "Transform",
        .help =
            "Centre, scale, rotate and translate the scene, in that order; or one object, about "
            "its own centre.",
        .example = "cell.obj -o in_um.obj --centre --scale 0.001",
        .stage = Stage::model,
        .scope = Scope::selection_or_scene,
        .parameters =
            {region_parameter("region", "Transform only this object, with what it encloses."),
             point_parameter("translate", "Add this to all points."),
             rotate_parameter(),
             {.name = "scale",
              .help = "Multiply all coordinates by this.",
              .min = least_scale,
              .max = greatest_scale,
              .placeholder = "S"},
             overlap_parameter(),
             advanced(flag_parameter("alone", "Leave what the object encloses in place.")),
             advanced(flag_parameter(
                 "centre",
                 "Bring the middle of the bounds, or the object's centre, to the origin."))},
        .run = run_transform};
}

}  // namespace tomomesh::operations
