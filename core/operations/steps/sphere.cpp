#include "tomomesh/model/primitives.hpp"
#include "tomomesh/operations/operation.hpp"

namespace tomomesh::operations {
namespace {

Report run_sphere(Scene& scene, const Selection&, const Arguments& arguments, Progress&) {
    const RegionId region = scene.legend.add(Region{"sphere", "sphere"});
    scene.surface = build_surface(make_sphere({}, arguments.get<double>("radius"),
                                              arguments.integer("subdivisions"), region));
    return {};
}

}  // namespace

Operation sphere_operation() {
    return {.name = "sphere",
            .title = "Sphere",
            .help = "Generate a sphere round the origin.",
            .example = "-o sphere.obj --radius 5",
            .stage = Stage::open,
            .scope = Scope::none,
            .parameters = {of_length(real_parameter("radius", "Give it this radius.", 1,
                                                    least_scale, greatest_scale)),
                           integer_parameter(
                               "subdivisions",
                               "Split each triangle of an icosahedron into four this many times.",
                               3, 0, 9)},
            .run = run_sphere};
}

}  // namespace tomomesh::operations
