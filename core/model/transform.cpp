#include "tomomesh/model/transform.hpp"

#include <cmath>
#include "tomomesh/model/lengths.hpp"

namespace tomomesh {

Report transform(Scene& scene, double scale, const Vec3& centre, const Vec3& shift) {
    const auto place = [&](Vec3& p) { p = scale * (p - centre) + shift; };
    for (VertexData& vertex : scene.surface.all_data<1>()) place(vertex.position);
    scene.volume.move_points(place);
    if (scene.voxel) {
        for (Vec3& step : *scene.voxel) step = scale * step;
    }
    for (auto& [id, region] : scene.legend.regions) {
        region.edge_length *= scale;
        region.max_volume *= std::pow(scale, 3);
    }
    for (auto& [id, marker] : scene.legend.markers) marker.edge_length *= scale;
    scene.sources.clear();  // the sources no longer lie where the surface does
    bool unknown = false;
    for (std::vector<Field>* fields : {&scene.surface_fields, &scene.volume_fields}) {
        for (Field& field : *fields) {
            unknown = unknown || !field.length_power;
            const double factor = std::pow(scale, field.length_power.value_or(0));
            for (double& value : field.values) value *= factor;
        }
    }
    if (scale == 1 || !unknown) return {};
    return {{{"fields_not_scaled",
              "kept the vertex values that came with the input as they were; any that have a unit "
              "of length are still in the old unit"}}};
}

std::string scaled_unit(const std::string& unit, double scale) {
    if (scale == 1) return unit;
    constexpr double rounding = 1e-9;  // relative; powers of ten are not exact in binary
    for (const std::string& name : length_units()) {
        if (std::abs(metres_in(name) * scale / metres_in(unit) - 1) < rounding) return name;
    }
    return {};
}

}  // namespace tomomesh
