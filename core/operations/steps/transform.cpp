#include "tomomesh/operations/shared.hpp"

namespace tomomesh {
namespace {

/// The unit in which lengths are given after scaling; empty if it has no name.
std::string scaled_unit(const std::string& unit, double scale) {
    const std::map<std::string, double> metres{
        {"m", 1}, {"mm", 1e-3}, {"um", 1e-6}, {"nm", 1e-9}, {"angstrom", 1e-10}};
    if (scale == 1) return unit;
    for (const auto& [name, length] : metres) {
        if (metres.contains(unit) && std::abs(length * scale / metres.at(unit) - 1) < 1e-9)
            return name;
    }
    return {};
}

Report run_transform(Scene& scene, const Selection&, const Arguments& arguments,
                     Progress& progress) {
    Report report = ensure_extracted(scene, {}, progress);
    const double scale = arguments.get_or("scale", 1.0);
    const auto by = arguments.get_or<std::vector<double>>("translate", {0, 0, 0});
    const Vec3 centre = arguments.get<bool>("centre") ? scene.surface.bounds().centre() : Vec3{};
    const auto place = [&](Vec3& p) { p = scale * (p - centre) + Vec3{by[0], by[1], by[2]}; };
    for (VertexData& vertex : scene.surface.all_data<1>()) place(vertex.position);
    for (VertexData& vertex : scene.volume.all_data<1>()) place(vertex.position);
    for (Vec3& node : scene.volume.edge_nodes) place(node);
    for (auto& [id, region] : scene.legend.regions) {
        region.edge_length *= scale;
        region.max_volume *= std::pow(scale, 3);
    }
    for (auto& [id, marker] : scene.legend.markers) marker.edge_length *= scale;
    scene.unit = scaled_unit(scene.unit, scale);
    scene.sources.clear();  // they no longer lie where the surface does
    scene.surface_fields.clear();
    scene.volume_fields.clear();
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
