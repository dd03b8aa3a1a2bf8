#include "tomomesh/model/primitives.hpp"
#include "tomomesh/operations/operation.hpp"

namespace tomomesh::operations {
namespace {

Report run_cube(Scene& scene, const Selection&, const Arguments& arguments, Progress&) {
    const RegionId region = scene.legend.add(Region{"cube", "cube"});
    const Box box = Box{Vec3{}, Vec3{}}.padded(arguments.get<double>("side") / 2);
    scene.surface = build_surface(make_box(box, 1 << arguments.integer("subdivisions"), region));
    return {};
}

}  // namespace

Operation cube_operation() {
    return {.name = "cube",
            .title = "Cube",
            .help = "Generate a cube round the origin.",
            .example = "-o cube.obj --side 10",
            .stage = Stage::open,
            .scope = Scope::none,
            .parameters = {of_length(real_parameter("side", "Make its edges this long.", 2,
                                                    least_scale, greatest_scale)),
                           integer_parameter(
                               "subdivisions",
                               "Split each of its twelve triangles into four this many times.", 3,
                               0, 9)},
            .run = run_cube};
}

}  // namespace tomomesh::operations
