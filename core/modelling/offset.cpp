#include "tomomesh/modelling/offset.hpp"

#include <queue>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/modelling/excerpt.hpp"

namespace tomomesh::modelling {
namespace {

/// Each vertex's share of the distance: 1 at the seeds, and less along the walls that may move.
std::map<Vertex, double> shares_round(const Surface& surface, const std::vector<Vertex>& seeds,
                                      const Outward& outward, double falloff) {
    using Entry = std::pair<double, Vertex>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    std::map<Vertex, double> shares;
    for (const Vertex v : seeds) shares[v] = 1;
    const auto spread = [&](Vertex v, double away) {
        for (const Edge e : surface.cofaces(v)) {
            const Vertex next = other_end(surface, e, v);
            if (away + surface.length(e) < falloff && !shares.contains(next) &&
                std::ranges::any_of(surface.cofaces(e),
                                    [&](Triangle t) { return outward(surface.wall(t)) != 0; }))
                open.emplace(away + surface.length(e), next);
        }
    };
    for (const Vertex v : seeds) spread(v, 0);
    while (!open.empty()) {
        const auto [away, v] = open.top();
        open.pop();
        if (shares.emplace(v, smooth_falloff(away / falloff)).second) spread(v, away);
    }
    return shares;
}

std::vector<Triangle> triangles_at(const Surface& surface, const std::vector<Vertex>& vertices) {
    std::vector<Triangle> triangles;
    for (const Vertex v : vertices)
        surface.for_each_coface<3>(v, [&](Triangle t) { triangles.push_back(t); });
    std::ranges::sort(triangles);
    triangles.erase(std::ranges::unique(triangles).begin(), triangles.end());
    return triangles;
}

std::vector<Finding> offset_from(Surface& surface, const Legend& legend,
                                 const std::vector<Vertex>& seeds, const Outward& outward,
                                 const OffsetOptions& options, Progress& progress) {
    constexpr double falloff_per_distance = 2;  // the wall then bends by 37 degrees at most
    constexpr double falloff_edges = 3;
    constexpr double margin_per_distance = 3;  // a vertex on a crease moves at most this far
    progress.begin("Offsetting");
    if (seeds.empty())
        throw InputError("there is no wall to offset: caps and the sides of a box stay in place.");
    const double edge = median_edge(surface, triangles_at(surface, seeds));
    const double reach = std::abs(options.distance);
    std::map<Vertex, double> shares = shares_round(
        surface, seeds, outward,
        options.falloff > 0 ? options.falloff
                            : std::max(falloff_per_distance * reach, falloff_edges * edge));

    // The inner vertices of a cap whose rim moves are included too, so that they can be merged away
    // as the rim advances.
    std::vector<Vertex> open;
    open.reserve(shares.size());
    for (const auto& row : shares) open.push_back(row.first);
    for (std::size_t i = 0; i < open.size(); ++i) {
        surface.for_each_coface<3>(open[i], [&](Triangle t) {
            if (!measure::is_artificial(legend, surface.wall(t).marker)) return;
            for (const Vertex v : surface.vertices(t)) {
                const bool is_within = std::ranges::none_of(
                    surface.cofaces(v), [&](Edge e) { return is_curve(surface, e); });
                if (is_within && shares.emplace(v, 1).second) open.push_back(v);
            }
        });
    }

    const Excerpt excerpt =
        take_excerpt(surface, triangles_at(surface, open), margin_per_distance * reach);
    Surface work = build_surface(excerpt.list);
    std::vector<double> by_point(excerpt.vertices.size());
    for (std::size_t i = 0; i < by_point.size(); ++i) {
        const auto share = shares.find(excerpt.vertices[i]);
        if (share != shares.end()) by_point[i] = share->second;
    }
    edit::Guard guard(work, edit::Guard::no_tolerance, progress);
    guard.watch_all_pieces();
    std::vector<Finding> findings = push_walls(guard, legend, outward, by_point, options, progress);
    put_back(surface, excerpt, flatten(work));
    return findings;
}

}  // namespace

Outward outward_by_size(const Legend& legend, const Layout& layout) {
    std::map<Wall, int> signs;
    for (const auto& [wall, patch] : layout.patches()) {
        const bool stays = wall.front == wall.back || measure::is_artificial(legend, wall.marker);
        signs[wall] = stays ? 0 : layout.inner_of(wall) == wall.back ? 1 : -1;
    }
    return [signs = std::move(signs)](const Wall& wall) { return signs.at(wall); };
}

std::vector<Finding> offset_body(Surface& surface, const Legend& legend, const Layout& layout,
                                 const Regions& regions, const OffsetOptions& options,
                                 Progress& progress) {
    const Regions body = layout.with_contents(regions);
    const auto is_own = [&](const Wall& wall) {
        return body.contains(wall.front) != body.contains(wall.back) &&
               !measure::is_artificial(legend, wall.marker);
    };
    // Regions that a cut has divided off the body share its membrane, so the offset fades out along
    // their walls.
    Regions divided_off;
    for (const auto& [wall, patch] : layout.patches()) {
        if (body.contains(wall.front) != body.contains(wall.back) && !is_own(wall))
            divided_off.insert(body.contains(wall.back) ? wall.front : wall.back);
    }
    const Outward by_size = outward_by_size(legend, layout);
    std::map<Wall, int> signs;
    for (const auto& [wall, patch] : layout.patches()) {
        const bool goes_on = divided_off.contains(layout.inner_of(wall));
        signs[wall] = is_own(wall) ? (body.contains(wall.back) ? 1 : -1)
                      : goes_on    ? by_size(wall)
                                   : 0;
    }
    std::set<Vertex> seeds;
    for (const Triangle t : surface.all<3>()) {
        if (!is_own(surface.wall(t))) continue;
        for (const Vertex v : surface.vertices(t)) seeds.insert(v);
    }
    return offset_from(
        surface, legend, {seeds.begin(), seeds.end()},
        [&](const Wall& wall) { return signs.at(wall); }, options, progress);
}

std::vector<Finding> offset_part(Surface& surface, const Legend& legend, const Layout& layout,
                                 const std::vector<Vertex>& part, const OffsetOptions& options,
                                 Progress& progress) {
    const Outward outward = outward_by_size(legend, layout);
    std::vector<Vertex> seeds;
    for (const Vertex v : part) {
        bool moves = false;
        surface.for_each_coface<3>(
            v, [&](Triangle t) { moves = moves || outward(surface.wall(t)) != 0; });
        if (moves) seeds.push_back(v);
    }
    return offset_from(surface, legend, seeds, outward, options, progress);
}

}  // namespace tomomesh::modelling
