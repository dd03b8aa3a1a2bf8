#include <algorithm>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/operations/legend_edits.hpp"

namespace tomomesh::operations {
namespace {

bool has_walls(const Surface& surface, RegionId id) {
    return std::ranges::any_of(surface.all<3>(), [&](Triangle t) {
        return surface.wall(t).front == id || surface.wall(t).back == id;
    });
}

Report run_set_region(Scene& scene, const Selection&, const Arguments& arguments, Progress&) {
    const RegionId id = scene.legend.find_region(arguments.get<std::string>("region"));
    Region& region = scene.legend.regions.at(id);
    apply_colour(arguments, region.colour);
    const Region before = region;
    if (arguments.has("fill")) region.hole = arguments.get<std::string>("fill") == "hole";
    // A volume mesh does not tell a hole from the outside, and the surface is taken from it.
    if (before.hole && !region.hole && !has_walls(scene.surface, id)) {
        throw InputError("the hole \"" + scene.legend.region_name(id) +
                         "\" became part of the outside when the mesh was made. Go back to before "
                         "that step to fill it.");
    }
    region.edge_length = arguments.get_or("edge-length", region.edge_length);
    region.max_volume = arguments.get_or("max-volume", region.max_volume);
    return region == before ? Report{} : drop_outdated_volume(scene);
}

}  // namespace

Operation set_region_operation() {
    return {
        .name = "set-region",
        .title = "Set region",
        .help = "Set the size of a region's elements or its colour, or make it a hole.",
        .example = "cell.obj -o hollow.tomomesh --region nucleus --fill hole",
        .stage = Stage::mark,
        .parameters =
            {text_parameter("region", "REGION", "Change this region, given by name or number.",
                            true),
             without_default(choice_parameter("fill", "Mesh the region, or leave it empty.",
                                              {"tetrahedra", "hole"})),
             limit_parameter(
                 "edge-length", "L",
                 "Aim for this edge length in the region and on its walls; 0 is automatic."),
             of_length(limit_parameter(
                           "max-volume", "V",
                           "Make no tetrahedron in the region larger than this; 0 is no limit."),
                       3),
             colour_parameter()},
        .run = run_set_region};
}

}  // namespace tomomesh::operations
