#include "tomomesh/modelling/brush.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/edit/shape.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/modelling/excerpt.hpp"

namespace tomomesh::modelling {
namespace {

double distance_to(const Stroke& stroke, const Vec3& place) {
    double least = squared_norm(place - stroke.points.front());
    for (std::size_t i = 1; i < stroke.points.size(); ++i) {
        least = std::min(least, squared_norm(place - closest_on_segment(place, stroke.points[i - 1],
                                                                        stroke.points[i])));
    }
    return std::sqrt(least);
}

/// The triangles within the stroke's radius that are connected to the triangles under its points.
std::vector<Triangle> triangles_under(const Surface& surface, const Stroke& stroke) {
    Box box;
    for (const Vec3& p : stroke.points) box.add(Box{p, p}.padded(stroke.radius));
    const std::vector<Triangle> near =
        triangles_where(surface, [&](const Box& b) { return box.overlaps(b); });
    std::vector<Box> boxes;
    boxes.reserve(near.size());
    for (const Triangle t : near) boxes.push_back(bounds(surface.points(t)));
    const BoxTree tree(boxes);
    std::set<Triangle> reached;
    std::vector<Triangle> found;
    for (const Vec3& p : stroke.points) {
        Triangle nearest;
        double least = stroke.radius * stroke.radius;
        tree.search(p, least, [&](std::uint32_t i) {
            const double away = squared_distance(p, surface.points(near[i]));
            if (away < least) std::tie(nearest, least) = std::pair{near[i], away};
        });
        if (nearest && reached.insert(nearest).second) found.push_back(nearest);
    }
    for (std::size_t i = 0; i < found.size(); ++i) {
        for (const Edge e : surface.faces(found[i])) {
            const auto [a, b] = surface.vertices(e);
            const Vec3 middle = midpoint(surface.position(a), surface.position(b));
            if (distance_to(stroke, middle) > stroke.radius + surface.length(e) / 2) continue;
            for (const Triangle t : surface.cofaces(e)) {
                if (reached.insert(t).second) found.push_back(t);
            }
        }
    }
    if (found.empty()) {
        throw InputError("the stroke at " + to_string(stroke.points.front()) +
                             " touches no wall. Move it, or give a larger --radius.",
                         stroke.points.front());
    }
    return found;
}

/// Splits the edges between flagged vertices that are too long to show the stroke.
void refine_under(edit::Guard& guard, const Stroke& stroke, std::vector<char>& flagged) {
    constexpr double edges_per_radius = 2;
    constexpr int most_passes = 12;  // each halves the edges
    const Surface& surface = guard.surface();
    for (int pass = 0; pass < most_passes; ++pass) {
        std::vector<std::pair<double, std::array<Vertex, 2>>> edges;
        for (const Edge e : surface.all<2>()) {
            const auto [a, b] = surface.vertices(e);
            const double length = surface.length(e);
            if (flagged[a.index()] != 0 && flagged[b.index()] != 0 &&
                length * edges_per_radius > stroke.radius &&
                distance_to(stroke, midpoint(surface.position(a), surface.position(b))) <
                    stroke.radius + length / 2)
                edges.push_back({-length, {a, b}});
        }
        if (edges.empty()) return;
        std::ranges::sort(edges);
        for (const auto& [length, ends] : edges) {
            Vertex added;
            if (!guard.split(surface.find(ends),
                             midpoint(surface.position(ends[0]), surface.position(ends[1])), added))
                continue;
            flagged.resize(surface.index_bound<1>());
            flagged[added.index()] = 1;
        }
        edit::flip_edges(guard, flagged, /*preserve_ridges=*/true);
    }
}

/// Calls `edit` with a guarded excerpt round the stroke, and the stroke's strength at each vertex.
void under_stroke(Surface& surface, const Stroke& stroke, double margin, Progress& progress,
                  const std::function<void(edit::Guard&, const std::vector<double>&)>& edit) {
    progress.begin("Brushing");
    const std::vector<Triangle> core = triangles_under(surface, stroke);
    std::set<Vertex> corners;
    for (const Triangle t : core) {
        for (const Vertex v : surface.vertices(t)) corners.insert(v);
    }
    const Excerpt excerpt = take_excerpt(surface, core, margin);
    Surface work = build_surface(excerpt.list);
    std::vector<char> flagged(excerpt.vertices.size());
    std::ranges::transform(excerpt.vertices, flagged.begin(),
                           [&](Vertex v) { return corners.contains(v); });
    edit::Guard guard(work, edit::Guard::no_tolerance, progress);
    guard.watch_all_pieces();
    refine_under(guard, stroke, flagged);
    // The triangles are found again after refining. Through large triangles, the first search may
    // have reached a wall behind the stroke, which the finer triangles do not reach.
    std::vector<double> strengths(flagged.size());
    for (const Triangle t : triangles_under(work, stroke)) {
        for (const Vertex v : work.vertices(t)) {
            if (flagged[v.index()] != 0)
                strengths[v.index()] = stroke.strength_at(work.position(v));
        }
    }
    edit(guard, strengths);
    put_back(surface, excerpt, flatten(work));
}

}  // namespace

double Stroke::strength_at(const Vec3& place) const {
    return smooth_falloff(distance_to(*this, place) / radius);
}

std::vector<Finding> brush_offset(Surface& surface, const Legend& legend, const Layout& layout,
                                  const Stroke& stroke, double distance, Progress& progress) {
    constexpr double margin_per_distance = 3;  // a vertex on a crease moves at most this far
    std::vector<Finding> findings;
    under_stroke(surface, stroke, margin_per_distance * std::abs(distance), progress,
                 [&](edit::Guard& guard, const std::vector<double>& strengths) {
                     findings =
                         push_walls(guard, legend, outward_by_size(legend, layout), strengths,
                                    {.distance = distance, .stops = true}, progress);
                 });
    return findings;
}

void brush_smooth(Surface& surface, const Stroke& stroke, int passes, Progress& progress) {
    constexpr std::array taubin_factors{0.5, -0.53};
    const auto smooth = [&](edit::Guard& guard, const std::vector<double>& strengths) {
        const Surface& work = guard.surface();
        for (int pass = 0; pass < passes; ++pass) {
            for (const double factor : taubin_factors) {
                std::vector<edit::Move> moves;
                for (const Vertex v : work.all<1>()) {
                    if (strengths[v.index()] == 0 || guard.kind(v) != edit::VertexKind::patch)
                        continue;
                    Vec3 sum;
                    double count = 0;
                    for (const Vertex other : work.cover_vertices(v)) {
                        sum += work.position(other) - work.position(v);
                        ++count;
                    }
                    moves.push_back(
                        {v, work.position(v) + (factor * strengths[v.index()] / count) * sum});
                }
                guard.move_all(moves);
            }
        }
    };
    under_stroke(surface, stroke, stroke.radius, progress, smooth);
}

}  // namespace tomomesh::modelling
