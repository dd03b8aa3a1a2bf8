#include "tomomesh/model/transform.hpp"
#include "tomomesh/operations/shared.hpp"

namespace tomomesh {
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
    return {
        .name = "transform",
        .title = "Transform",
        .help = "Centre, scale and translate the scene, in that order.",
        .stage = Stage::edit,
        .parameters = {flag_parameter("centre", "Bring the middle of the bounds to the origin."),
                       {.name = "scale",
                        .help = "Multiply all coordinates by this.",
                        .min = 1e-15,
                        .max = 1e15,
                        .placeholder = "S"},
                       {.name = "translate",
                        .help = "Add this to all points.",
                        .type = ParameterType::reals,
                        .min = -1e30,
                        .max = 1e30,
                        .count = 3,
                        .placeholder = "x,y,z"}},
        .run = run_transform};
}

}  // namespace tomomesh
