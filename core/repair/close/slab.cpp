#include "tomomesh/repair/close/slab.hpp"

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::repair {
namespace {

/// Normals averaged over about the thickness, so that roughness does not fold the offsets.
std::vector<Vec3> smoothed_normals(const Surface& surface, double thickness) {
    std::vector<Vec3> normals(surface.index_bound<1>());
    for (const Triangle t : surface.all<3>()) {
        for (const Vertex v : surface.vertices(t))
            normals[v.index()] += area_normal(surface.points(t));
    }
    // Averaging spreads as diffusion does, by the square root of the number of passes.
    constexpr double passes_per_squared_ring = 6;
    constexpr double most_passes = 200;  // bounds the time for a very thick slab
    // The vertices in a regular one-ring with its centre. Dividing by this number only keeps the
    // sums from growing.
    constexpr double regular_one_ring = 7;
    const double rings = thickness / analysis::median_edge_length(surface);
    const double passes = std::min(passes_per_squared_ring * rings * rings, most_passes);
    for (int pass = 0; pass < passes - 0.5; ++pass) {  // `passes`, rounded to a whole number
        std::vector<Vec3> next = normals;
        for (const Vertex v : surface.all<1>()) {
            for (const Vertex w : surface.cover_vertices(v)) next[v.index()] += normals[w.index()];
            next[v.index()] = next[v.index()] / regular_one_ring;
        }
        normals.swap(next);
    }
    for (Vec3& normal : normals) normal = normalized(normal);
    return normals;
}

/// The factor by which a vertex's offset must grow, so that the planes of its triangles move by the
/// full offset.
double mitre(const Surface& surface, Vertex v, const Vec3& normal) {
    constexpr double mitre_limit = 1.5;  // a sharp crease would otherwise grow a spike
    double facing = 0;
    double total = 0;
    surface.for_each_coface<3>(v, [&](Triangle t) {
        const Vec3 n = area_normal(surface.points(t));
        facing += dot(n, normal);
        total += norm(n);
    });
    return facing > total / mitre_limit ? total / facing : mitre_limit;
}

}  // namespace

TriangleList make_slab(const Surface& membrane, double thickness) {
    const std::vector<Vec3> normals = smoothed_normals(membrane, thickness);
    TriangleList slab;
    slab.points.resize(2 * normals.size());
    const auto top = [](Vertex v) { return 2 * v.index(); };
    const auto bottom = [](Vertex v) { return 2 * v.index() + 1; };
    for (const Vertex v : membrane.all<1>()) {
        const Vec3 offset =
            thickness / 2 * mitre(membrane, v, normals[v.index()]) * normals[v.index()];
        slab.points[top(v)] = membrane.position(v) + offset;
        slab.points[bottom(v)] = membrane.position(v) - offset;
    }
    for (const Triangle t : membrane.all<3>()) {
        const auto [a, b, c] = membrane.corners(t);
        slab.add({top(a), top(b), top(c)}, membrane.wall(t));
        slab.add({bottom(a), bottom(c), bottom(b)}, membrane.wall(t));
    }
    for (const Edge e : membrane.all<2>()) {
        int boundary = 0;
        for (const Triangle t : membrane.cofaces(e))
            boundary += runs_along(membrane, t, e) ? 1 : -1;
        auto [a, b] = membrane.vertices(e);
        if (boundary < 0) std::swap(a, b);
        const Wall& wall = membrane.wall(membrane.cofaces(e).front());
        for (int layer = 0; layer < std::abs(boundary); ++layer) {
            slab.add({top(b), top(a), bottom(a)}, wall);
            slab.add({top(b), bottom(a), bottom(b)}, wall);
        }
    }
    return slab;
}

}  // namespace tomomesh::repair
