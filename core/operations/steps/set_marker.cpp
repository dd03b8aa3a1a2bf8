#include "tomomesh/operations/legend_edits.hpp"

namespace tomomesh::operations {
namespace {

Report run_set_marker(Scene& scene, const Selection&, const Arguments& arguments, Progress&) {
    Marker& marker =
        scene.legend.markers.at(scene.legend.find_marker(arguments.get<std::string>("marker")));
    apply_colour(arguments, marker.colour);
    const double before = marker.edge_length;
    marker.edge_length = arguments.get_or("edge-length", before);
    return marker.edge_length == before ? Report{} : drop_outdated_volume(scene);
}

}  // namespace

Operation set_marker_operation() {
    return {
        .name = "set-marker",
        .title = "Set marker",
        .help = "Set the size of a marker's triangles, or its colour.",
        .example = "cell.vtu -o sized.tomomesh --marker 1 --edge-length 15",
        .stage = Stage::mark,
        .parameters = {text_parameter("marker", "MARKER",
                                      "Change this marker, given by name or number.", true),
                       limit_parameter(
                           "edge-length", "L",
                           "Aim for this edge length on the marker's triangles; 0 is automatic."),
                       colour_parameter()},
        .run = run_set_marker};
}

}  // namespace tomomesh::operations
