#include "tomomesh/measure/wall_fields.hpp"

namespace tomomesh::measure {

std::vector<Field> wall_fields(const Scene& scene) {
    std::vector<Field> fields = scene.surface_fields;
    for (const Field& inside : scene.volume_fields) {
        if (std::ranges::count(fields, inside.name, &Field::name) > 0) continue;
        std::vector<double> values(scene.surface.index_bound<1>());
        for (const Vertex v : scene.surface.all<1>())
            values[v.index()] = inside.values[scene.volume->find(scene.surface.name(v)).index()];
        fields.push_back({inside.name, std::move(values), inside.length_power});
    }
    return fields;
}

}  // namespace tomomesh::measure
