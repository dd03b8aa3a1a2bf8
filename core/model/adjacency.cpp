#include "tomomesh/model/adjacency.hpp"

namespace tomomesh {

std::size_t count_fans(const Surface& surface, Vertex v) {
    // `ring` is a union-find forest over the neighbours of v. Each entry holds a neighbour and the
    // position of its parent, and each tree is a fan.
    thread_local std::vector<std::pair<Vertex, std::size_t>> ring;
    ring.clear();
    for (const Vertex w : surface.cover_vertices(v)) ring.emplace_back(w, 0);
    std::ranges::sort(ring);
    for (std::size_t i = 0; i < ring.size(); ++i) ring[i].second = i;
    const auto root = [](Vertex w) {
        auto i = static_cast<std::size_t>(
            std::ranges::lower_bound(ring, std::pair{w, std::size_t{0}}) - ring.begin());
        while (ring[i].second != i) i = ring[i].second = ring[ring[i].second].second;
        return i;
    };
    std::size_t fans = ring.size();
    surface.for_each_coface<3>(v, [&](Triangle t) {
        const Corners c = starting_at(surface.vertices(t), v);
        const std::size_t a = root(c[1]);
        const std::size_t b = root(c[2]);
        ring[a].second = b;
        if (a != b) --fans;
    });
    return fans;
}

Vec3 vertex_normal(const Surface& surface, Vertex v) {
    Vec3 sum;
    surface.for_each_coface<3>(v, [&](Triangle t) { sum += area_normal(surface.points(t)); });
    return normalized(sum);
}

}  // namespace tomomesh
