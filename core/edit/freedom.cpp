#include "tomomesh/edit/freedom.hpp"

#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::edit {
namespace {

Freedom plane_freedom(const Vec3& normal) {
    if (normal == Vec3{}) return {};
    const Vec3 first = perpendicular(normal);
    return {{first, cross(normal, first)}, 2};
}

}  // namespace

Freedom sliding_freedom(const Guard& guard, Vertex v) {
    const Surface& surface = guard.surface();
    if (guard.is_frozen(v)) return {};
    if (guard.kind(v) == VertexKind::patch) return plane_freedom(vertex_normal(surface, v));
    if (guard.kind(v) == VertexKind::corner) return {};
    const auto [a, b] = curve_neighbours(surface, v);
    return {{normalized(surface.position(b) - surface.position(a))}, 1};
}

Freedom widest_freedom(const Surface& surface, Vertex v) {
    // Two planes count as parallel if the sine of their angle is below this. Their line of
    // intersection would be mostly rounding error.
    constexpr double parallel_sine = 1e-3;
    Freedom freedom = full_freedom;
    surface.for_each_coface<3>(v, [&](Triangle t) {
        if (!surface[t].flat) return;
        const Vec3 normal = unit_normal(surface.points(t));
        const Vec3 removed = freedom.allowed(normal);
        if (norm(removed) < parallel_sine) return;
        if (freedom.count == 3) {
            freedom = plane_freedom(normal);
        } else if (freedom.count == 2) {
            freedom = {{normalized(cross(cross(freedom.axes[0], freedom.axes[1]), removed))}, 1};
        } else {
            freedom = {};
        }
    });
    return freedom;
}

}  // namespace tomomesh::edit
