#include "tomomesh/model/transform.hpp"
#include "tomomesh/operations/scene_edits.hpp"

namespace tomomesh::operations {
namespace {

Report run_transform(Scene& scene, const Selection&, const Arguments& arguments,
                     Progress& progress) {
    Report report = ensure_extracted(scene, {}, progress);
    const double scale = arguments.get_or("scale", 1.0);
    const auto by = arguments.get_or<std::vector<double>>("translate", {0, 0, 0});
    const Vec3 centre = arguments.get<bool>("centre") ? scene.surface.bounds().centre() : Vec3{};
    report.append(transform(scene, scale, centre, {by[0], by[1], by[2]}));
    scene.unit = scaled_unit(scene.unit, scale);
    return report;
}

}  // namespace

Operation transform_operation() {
    constexpr double greatest_shift = 1e30;  // formats that store floats can still hold the result
    return {
        .name = "transform",
        .title = "Transform",
        .help = "Centre, scale and translate the scene, in that order.",
        .example = "cell.obj -o in_um.obj --centre --scale 0.001",
        .stage = Stage::edit,
        .parameters = {flag_parameter("centre", "Bring the middle of the bounds to the origin."),
                       {.name = "scale",
                        .help = "Multiply all coordinates by this.",
                        .min = least_scale,
                        .max = greatest_scale,
                        .placeholder = "S"},
                       {.name = "translate",
                        .help = "Add this to all points.",
                        .type = ParameterType::reals,
                        .min = -greatest_shift,
                        .max = greatest_shift,
                        .count = 3,
                        .placeholder = "x,y,z",
                        .length_power = 1}},
        .run = run_transform};
}

}  // namespace tomomesh::operations
