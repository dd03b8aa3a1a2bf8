#include "tomomesh/modelling/excerpt.hpp"

#include <map>
#include <unordered_map>

#include "tomomesh/analysis/scales.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/measure/wall_index.hpp"

namespace tomomesh::modelling {

std::vector<Triangle> triangles_where(const Surface& surface,
                                      const std::function<bool(const Box&)>& test) {
    constexpr std::size_t triangles_per_task = 16384;  // each takes next to no time
    return parallel_collect<Triangle>(
        surface.index_bound<3>(),
        [&](std::size_t i, auto& found) {
            const Triangle t = surface.at_index<3>(i);
            if (t && test(bounds(surface.points(surface.vertices(t))))) found.push_back(t);
        },
        triangles_per_task);
}

Excerpt take_excerpt(const Surface& surface, const std::vector<Triangle>& core, double margin) {
    std::vector<Vertex> corners;
    for (const Triangle t : core) {
        for (const Vertex v : surface.vertices(t)) corners.push_back(v);
    }
    std::ranges::sort(corners);
    corners.erase(std::ranges::unique(corners).begin(), corners.end());
    std::vector<Box> stars(corners.size());
    Box all;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        for (const Vertex v : surface.cover_vertices(corners[i])) stars[i].add(surface.position(v));
        stars[i].add(surface.position(corners[i]));
        stars[i] = stars[i].padded(margin);
        all.add(stars[i]);
    }
    const BoxTree tree(stars);

    Excerpt excerpt;
    excerpt.triangles = triangles_where(surface, [&](const Box& box) {
        return all.overlaps(box) && tree.any(box, [](std::uint32_t) { return true; });
    });
    std::unordered_map<std::uint32_t, std::uint32_t> points;
    std::vector<std::size_t> uses;
    for (const Triangle t : excerpt.triangles) {
        TriangleIndices triangle{};
        for (std::size_t k = 0; const Vertex v : surface.corners(t)) {
            const auto [point, is_new] = points.try_emplace(v.index());
            if (is_new) {
                point->second = excerpt.list.add_point(surface.position(v));
                excerpt.vertices.push_back(v);
                uses.push_back(0);
            }
            triangle[k++] = point->second;
            ++uses[point->second];
        }
        excerpt.list.add(triangle, surface.wall(t));
    }
    excerpt.pinned.resize(uses.size());
    for (std::size_t i = 0; i < uses.size(); ++i) {
        std::size_t star = 0;
        surface.for_each_coface<3>(excerpt.vertices[i], [&](Triangle) { ++star; });
        excerpt.pinned[i] = static_cast<char>(star > uses[i]);
    }
    return excerpt;
}

void put_back(Surface& surface, const Excerpt& excerpt, const TriangleList& edited) {
    std::map<Vec3, Vertex, ByPosition> known;
    for (const Vertex v : excerpt.vertices) known.emplace(surface.position(v), v);
    std::vector<Vertex> vertices(edited.points.size());
    const auto vertex_of = [&](std::uint32_t point) {
        if (vertices[point]) return vertices[point];
        const auto found = known.find(edited.points[point]);
        return vertices[point] = found != known.end() ? found->second
                                                      : surface.add_vertex({edited.points[point]});
    };
    // New triangles are added before old triangles are removed, so that a vertex which stays is not
    // pruned for lack of triangles.
    std::vector<Triangle> present;
    present.reserve(edited.size());
    for (std::size_t i = 0; i < edited.size(); ++i) {
        const auto& [a, b, c] = edited.triangles[i];
        present.push_back(
            surface.add_triangle({vertex_of(a), vertex_of(b), vertex_of(c)}, edited.walls[i]));
    }
    std::ranges::sort(present);
    for (const Triangle t : excerpt.triangles) {
        if (!std::ranges::binary_search(present, t)) surface.prune<1>(t);
    }
}

std::vector<RegionId> regions_at(const Surface& surface, const std::vector<Vec3>& points) {
    if (points.empty()) return {};
    // The rays run along no axis or diagonal of a grid. Shearing makes them parallel to z.
    constexpr Vec3 slope{0.0531, 0.0317, 1};
    const auto sheared = [&](const Box& box) {
        return Box{{box.low.x - slope.x * box.high.z, box.low.y - slope.y * box.high.z, 0},
                   {box.high.x - slope.x * box.low.z, box.high.y - slope.y * box.low.z, 0}};
    };
    Box shadow;
    for (const Vec3& p : points) shadow.add(sheared({p, p}));
    measure::WallSet in_the_way(surface.index_bound<3>());
    for (const Triangle t :
         triangles_where(surface, [&](const Box& box) { return shadow.overlaps(sheared(box)); }))
        in_the_way[t.index()] = 1;
    const measure::WallIndex index(surface, in_the_way);
    std::vector<RegionId> regions(points.size(), outside);
    parallel_for(points.size(), [&](std::size_t i) {
        const auto hit = index.cast(points[i], normalized(slope), [](Triangle) { return true; });
        if (!hit) return;
        const Wall& wall = surface.wall(hit->triangle);
        const bool behind = dot(area_normal(surface.points(hit->triangle)), slope) > 0;
        regions[i] = behind ? wall.back : wall.front;
    });
    return regions;
}

Triangle nearest_triangle(const Surface& surface, const Vec3& point,
                          const std::function<bool(Triangle)>& counts) {
    Triangle nearest;
    double least = Box::infinity;
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        if (!bounds(p).padded(least).contains(point) || !counts(t)) continue;
        const double away = std::sqrt(squared_distance(point, p));
        if (away < least) std::tie(nearest, least) = std::pair{t, away};
    }
    return nearest;
}

double median_edge(const Surface& surface, const std::vector<Triangle>& triangles) {
    analysis::OwnScale scale;
    for (const Triangle t : triangles) scale.add(surface.points(t));
    return scale.median_edge();
}

}  // namespace tomomesh::modelling
