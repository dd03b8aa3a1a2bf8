#include "tomomesh/condition/remeshing/gaps.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {
namespace {

/// How far outside a triangle a ray may pass and still hit, so that no ray slips through an edge.
constexpr double gap_ray_margin = 1e-9;

// Cosines between the normals of a gap's two walls: above the first they face each
// other, and above the second they are parallel.
constexpr double facing_cosine = 0.8;
constexpr double parallel_cosine = 0.995;

/// The direction in which a sheet would go on from a vertex of its rim; zero away from rims.
Vec3 beyond_rim(const Surface& surface, Vertex v) {
    Vec3 sum;
    for (const Edge e : surface.cofaces(v)) {
        if (surface.cofaces(e).count() != 1) continue;
        const Vertex inner = opposite(surface, surface.cofaces(e).front(), e);
        const Vec3 along = surface.position(other_end(surface, e, v)) - surface.position(v);
        sum +=
            normalized(cross(along, cross(along, surface.position(inner) - surface.position(v))));
    }
    return normalized(sum);
}

}  // namespace

Triangle first_wall(const edit::Guard& guard, Vertex v, const Vec3& direction, double& reach) {
    const Surface& surface = guard.surface();
    const Vec3& start = surface.position(v);
    Triangle first;
    if (direction == Vec3{}) return first;
    guard.index().cast(start, direction, reach, [&](std::uint32_t index) {
        const Triangle t = surface.at_index<3>(index);
        if (std::ranges::count(surface.vertices(t), v) != 0) return;
        const auto hit = hit_plane(start, direction, surface.points(t));
        if (!hit || hit->margin < -gap_ray_margin || hit->along <= 0 || hit->along >= reach) return;
        reach = hit->along;
        first = t;
    });
    return first;
}

std::vector<Gap> find_gaps(const edit::Guard& guard, const Legend& legend,
                           const std::vector<char>& where, double widest) {
    const Surface& surface = guard.surface();
    return parallel_collect<Gap>(where.size(), [&](std::size_t i, auto& found) {
        const Vertex v = surface.at_index<1>(i);
        if (!v || where[i] == 0) return;
        const bool in_patch = guard.kind(v) == edit::VertexKind::patch;
        const auto look = [&](const Vec3& direction) {
            double width = widest;
            const Triangle to = first_wall(guard, v, direction, width);
            if (!to) return;
            const double cosine = dot(unit_normal(surface.points(to)), direction);
            if (!legend.is_meshed(cosine < 0 ? surface.wall(to).front : surface.wall(to).back))
                return;
            const double facing = in_patch ? std::abs(cosine) : 0;
            const Vec3 point = surface.position(v) + width * direction;
            found.push_back({v, to, point, width, facing >= facing_cosine, 0});
            if (facing <= parallel_cosine) return;
            surface.for_each_coface<3>(
                v, [&](Triangle t) { found.back().even_area += area(surface.points(t)) / 3; });
        };
        const Wall& wall = surface.wall(any_triangle(surface, v));
        const Vec3 normal = vertex_normal(surface, v);
        if (!in_patch || legend.is_meshed(wall.front)) look(normal);
        if (!in_patch || legend.is_meshed(wall.back)) look(-normal);
        if (!in_patch) look(beyond_rim(surface, v));
    });
}

double finest_gap_size(std::span<const Gap> gaps, double coarsest) {
    // Each halving may make four times the triangles, so both the halvings and the triangles
    // are limited.
    constexpr double most_triangles = 50'000;
    constexpr int most_halvings = 4;
    // A small thin spot is better opened by the improver, which fine triangles would only hinder.
    constexpr double small_spot = 1000;  // in squares of the size
    double thin_area = 0;
    for (const Gap& gap : gaps)
        thin_area += sizes_per_gap * gap.width < coarsest ? gap.even_area : 0;
    if (thin_area < small_spot * coarsest * coarsest) return coarsest;
    double finest = coarsest;
    for (int halving = 0; halving < most_halvings; ++halving, finest /= 2) {
        double triangles = 0;
        for (const Gap& gap : gaps) {
            const double size = std::max(sizes_per_gap * gap.width, finest / 2);
            if (size < coarsest) triangles += gap.even_area / equilateral_area(size);
        }
        if (triangles > most_triangles) break;
    }
    return finest;
}

}  // namespace tomomesh::condition
