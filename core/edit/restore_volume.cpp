#include "tomomesh/edit/restore_volume.hpp"

#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/model/pressures.hpp"

namespace tomomesh::edit {
namespace {

/// A vertex moves by `mobility` times the difference in pressure across its wall.
struct WallVertex {
    Vertex vertex;
    Wall wall;
    Vec3 normal;
    double area;
    double mobility;
};

/// Sums a value over the triangles between each pair of regions. Consecutive triangles with the
/// same pair share one lookup, since a lookup for each triangle is slow.
template <class Value, class Add>
std::map<std::pair<RegionId, RegionId>, Value> sum_by_sides(const Surface& surface,
                                                            const Add& add) {
    std::map<std::pair<RegionId, RegionId>, Value> sums;
    auto last = sums.end();
    for (const Triangle t : surface.all<3>()) {
        const std::pair sides{surface.wall(t).back, surface.wall(t).front};
        if (last == sums.end() || last->first != sides) last = sums.try_emplace(sides).first;
        add(t, last->second);
    }
    return sums;
}

WholeRegions measure_cones(const Surface& surface, const Vec3& apex) {
    WholeRegions cones;
    const auto add_triangle = [&](Triangle t, analysis::RegionMeasure& sum) {
        const TrianglePoints p = surface.points(t);
        const Vec3 normal = area_normal(p);
        sum.volume += dot(normal, p[0] - apex) / 6;
        sum.area += norm(normal) / 2;
    };
    for (const auto& [sides, sum] : sum_by_sides<analysis::RegionMeasure>(surface, add_triangle)) {
        cones[sides.first].volume += sum.volume;
        cones[sides.second].volume -= sum.volume;
        for (const RegionId id : {sides.first, sides.second}) cones[id].area += sum.area;
    }
    return cones;
}

std::vector<WallVertex> find_wall_vertices(const Guard& guard, const std::vector<char>& active) {
    const Surface& surface = guard.surface();
    std::vector<std::pair<Vec3, Triangle>> stars(surface.index_bound<1>());
    for (const Triangle t : surface.all<3>()) {
        if (surface[t].flat) continue;
        const Vec3 normal = area_normal(surface.points(t));
        for (const Vertex v : surface.vertices(t))
            stars[v.index()] = {stars[v.index()].first + normal, t};
    }
    std::vector<WallVertex> vertices;
    for (const Vertex v : surface.all<1>()) {
        const auto& [normal, any] = stars[v.index()];
        if (!any || active[v.index()] == 0 || guard.kind(v) != VertexKind::patch) continue;
        const double area = norm(normal) / 6;
        vertices.push_back({v, surface.wall(any), normalized(normal), area, std::sqrt(area)});
    }
    return vertices;
}

Compliances compliances_of(const std::vector<WallVertex>& vertices) {
    Compliances walls;
    for (const WallVertex& p : vertices) {
        if (p.wall.front != p.wall.back)
            walls[std::minmax(p.wall.front, p.wall.back)] += p.area * p.mobility;
    }
    return walls;
}

}  // namespace

std::map<RegionId, double> closed_volumes(const Surface& surface) {
    std::map<RegionId, double> volumes;
    for (const auto& [region, measure] : analysis::measure_regions(surface))
        volumes[region] = measure.volume;
    std::map<RegionId, int> boundary;
    for (const Edge e : surface.all<2>()) {
        if (!is_curve(surface, e)) continue;
        boundary.clear();
        for (const Triangle t : surface.cofaces(e)) {
            const int sign = runs_along(surface, t, e) ? 1 : -1;
            boundary[surface.wall(t).back] += sign;
            boundary[surface.wall(t).front] -= sign;
        }
        for (const auto& [region, sum] : boundary) {
            if (sum != 0) volumes.erase(region);
        }
    }
    return volumes;
}

WholeRegions measure_closed_regions(const Surface& surface) {
    const auto closed = closed_volumes(surface);
    WholeRegions wholes = analysis::measure_regions(surface);
    std::erase_if(wholes, [&](const auto& row) { return !closed.contains(row.first); });
    return wholes;
}

VolumeRestorer::VolumeRestorer(const Guard& guard, const WholeRegions& wholes)
    : guard_(guard), apex_(guard.surface().bounds().centre()) {
    constexpr double close_enough = 5e-4;  // of a volume: far below what a segmentation can tell
    for (const auto& [id, cone] : measure_cones(guard.surface(), apex_)) {
        const auto whole = wholes.find(id);
        if (whole == wholes.end()) continue;
        const double share = shares_[id] = std::min(1.0, cone.area / whole->second.area);
        targets_[id] = {cone.volume, close_enough * share * std::abs(whole->second.volume)};
    }
}

std::vector<Move> VolumeRestorer::moves(const std::vector<char>& active) const {
    constexpr double longest_step = 0.15;   // in local edge lengths; more would spoil shapes
    constexpr double shortest_step = 1e-5;  // not worth the guard's time
    constexpr int sweeps = 100;             // cheap, since there is one unknown for each region
    const Surface& surface = guard_.surface();
    const WholeRegions now = measure_cones(surface, apex_);
    std::map<RegionId, double> missing;
    bool done = true;
    for (const auto& [id, target] : targets_) {
        missing[id] = target.volume - now.at(id).volume;
        done = done && std::abs(missing[id]) <= target.allowed_error;
    }
    if (done) return {};
    const std::vector<WallVertex> vertices = find_wall_vertices(guard_, active);
    auto pressures = solve_pressures(compliances_of(vertices), missing, sweeps);
    const auto is_off = [&](RegionId id) {
        const auto target = targets_.find(id);
        return target != targets_.end() && std::abs(missing[id]) > target->second.allowed_error / 2;
    };
    std::vector<Move> moves;
    for (const WallVertex& p : vertices) {
        if (!is_off(p.wall.back) && !is_off(p.wall.front)) continue;
        const double push = std::clamp(pressures[p.wall.back] - pressures[p.wall.front],
                                       -longest_step, longest_step);
        if (std::abs(push) > shortest_step)
            moves.push_back({p.vertex, surface.position(p.vertex) + push * p.mobility * p.normal});
    }
    return moves;
}

void VolumeRestorer::restore(Guard& guard, const std::vector<char>& active, int most_rounds) const {
    for (int round = 0; round < most_rounds; ++round) {
        const std::vector<Move> steps = moves(active);
        if (steps.empty()) return;
        guard.move_all(steps);
    }
}

}  // namespace tomomesh::edit
