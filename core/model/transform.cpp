#include "tomomesh/model/transform.hpp"

#include <cmath>

namespace tomomesh {

Report transform(Scene& scene, double scale, const Vec3& centre, const Vec3& shift) {
    const auto place = [&](Vec3& p) { p = scale * (p - centre) + shift; };
    for (VertexData& vertex : scene.surface.all_data<1>()) place(vertex.position);
    for (VertexData& vertex : scene.volume.all_data<1>()) place(vertex.position);
    for (Vec3& node : scene.volume.edge_nodes) place(node);
    for (auto& [id, region] : scene.legend.regions) {
        region.edge_length *= scale;
        region.max_volume *= std::pow(scale, 3);
    }
    for (auto& [id, marker] : scene.legend.markers) marker.edge_length *= scale;
    scene.sources.clear();  // they no longer lie where the surface does
    if (scale == 1 || (scene.surface_fields.empty() && scene.volume_fields.empty())) return {};
    return {{{"fields_not_scaled",
              "kept the vertex values as they were; any that have a unit of length, as curvature "
              "does, are still in the old one"}}};
}

std::string scaled_unit(const std::string& unit, double scale) {
    const std::map<std::string, double> metres{{"km", 1e3},         {"m", 1},     {"cm", 1e-2},
                                               {"mm", 1e-3},        {"um", 1e-6}, {"nm", 1e-9},
                                               {"angstrom", 1e-10}, {"pm", 1e-12}};
    if (scale == 1) return unit;
    for (const auto& [name, length] : metres) {
        if (metres.contains(unit) && std::abs(length * scale / metres.at(unit) - 1) < 1e-9)
            return name;
    }
    return {};
}

}  // namespace tomomesh
