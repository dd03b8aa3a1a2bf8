#include "tomomesh/edit/shape.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh {
namespace {

bool flip_is_better(const Surface& surface, Edge e, bool spare_ridges) {
    const auto [t, u] = two_triangles(surface, e);
    if (!t) return false;
    const auto ends = surface.vertices(e);
    const Vec3& a = surface.position(ends[0]);
    const Vec3& b = surface.position(ends[1]);
    const Vec3& c = surface.position(opposite(surface, t, e));
    const Vec3& d = surface.position(opposite(surface, u, e));
    // With two acute angles opposite it, an edge is better than the other diagonal.
    if (dot(a - c, b - c) > 0 && dot(a - d, b - d) > 0) return false;
    const double before = std::min(min_angle_sine({a, b, c}), min_angle_sine({b, a, d}));
    const double after = std::min(min_angle_sine({a, d, c}), min_angle_sine({d, b, c}));
    if (after <= 1.001 * before) return false;
    const double bend_before = dot(unit_normal({a, b, c}), unit_normal({b, a, d}));
    const double bend_after = dot(unit_normal({a, d, c}), unit_normal({d, b, c}));
    if (spare_ridges && bend_before < 0.866) return false;
    return bend_after > std::min(0.5, bend_before - 0.2) && !is_curve(surface, e);
}

}  // namespace

double worst_shape(const Surface& surface, Vertex v) {
    double worst = 1;
    surface.for_each_coface<3>(
        v, [&](Triangle t) { worst = std::min(worst, min_angle_sine(surface.points(t))); });
    return worst;
}

double shape_after_merge(const Surface& surface, Vertex gone, Vertex partner, const Vec3& to) {
    double worst = 1;
    surface.for_each_coface<3>(gone, [&](Triangle t) {
        const Corners c = starting_at(surface.vertices(t), gone);
        if (c[1] == partner || c[2] == partner) return;
        const TrianglePoints before = surface.points(c);
        const TrianglePoints after{to, before[1], before[2]};
        const Vec3 n = area_normal(before);
        const Vec3 m = area_normal(after);
        const double along = dot(n, m);
        const bool turns = along <= 0 || 4 * along * along < squared_norm(n) * squared_norm(m);
        worst = std::min(worst, turns && min_angle_sine(before) > 0.2 ? -1 : min_angle_sine(after));
    });
    return worst;
}

bool flip_if_better(Guard& guard, Edge e, bool spare_ridges) {
    return flip_is_better(guard.surface(), e, spare_ridges) && guard.flip(e);
}

std::size_t flip_edges(Guard& guard, const std::vector<char>& active, bool spare_ridges) {
    const Surface& surface = guard.surface();
    const auto wanted = parallel_collect<std::array<Vertex, 2>>(
        surface.index_bound<2>(),
        [&](std::size_t i, auto& found) {
            const Edge e = surface.at_index<2>(i);
            if (!e) return;
            const auto ends = surface.vertices(e);
            if (active[ends[0].index()] != 0 && active[ends[1].index()] != 0 &&
                flip_is_better(surface, e, spare_ridges)) {
                found.push_back(ends);
            }
        },
        2048);
    std::size_t flips = 0;
    for (const auto& ends : wanted)
        flips += flip_if_better(guard, surface.find(ends), spare_ridges) ? 1U : 0U;
    return flips;
}

}  // namespace tomomesh
