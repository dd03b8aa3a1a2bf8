#include "tomomesh/operations/legend_edits.hpp"

namespace tomomesh {
namespace {

Report set_region(Scene& scene, const Selection&, const Arguments& arguments, Progress&) {
    Region& region =
        scene.legend.regions.at(scene.legend.find_region(arguments.get<std::string>("region")));
    apply_colour(arguments, region.colour);
    const Region before = region;
    if (arguments.has("fill")) region.hole = arguments.get<std::string>("fill") == "hole";
    region.edge_length = arguments.get_or("edge-length", region.edge_length);
    region.max_volume = arguments.get_or("max-volume", region.max_volume);
    return region == before ? Report{} : drop_outdated_volume(scene);
}

}  // namespace

Operation set_region_operation() {
    Parameter fill =
        choice_parameter("fill", "Mesh the region, or leave it empty.", {"tetrahedra", "hole"});
    fill.fallback.reset();
    return {.name = "set-region",
            .title = "Set region",
            .help = "Set the size of a region's elements or its colour, or make it a hole.",
            .stage = Stage::mark,
            .parameters = {text_parameter("region", "REGION",
                                          "Change this region, given by name or number.", true),
                           fill,
                           limit_parameter(
                               "edge-length", "L",
                               "Aim for this edge length in it and on its walls; 0 is automatic."),
                           limit_parameter(
                               "max-volume", "V",
                               "Make no tetrahedron in it larger than this; 0 is no limit."),
                           colour_parameter()},
            .run = set_region};
}

}  // namespace tomomesh
