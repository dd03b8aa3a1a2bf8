#include "tomomesh/edit/restore_volume.hpp"

#include "tomomesh/model/adjacency.hpp"

namespace tomomesh {
namespace {

using Pressures = std::map<RegionId, double>;

/// A vertex moves by `yield` times the difference in pressure across its wall.
struct Piston {
    Vertex vertex;
    Wall wall;
    Vec3 normal;
    double area;
    double yield;
};

std::vector<Piston> find_pistons(const Guard& guard, const std::vector<char>& active) {
    const Surface& surface = guard.surface();
    std::vector<Piston> pistons;
    for (const Vertex v : surface.all<1>()) {
        if (active[v.index()] == 0 || guard.kind(v) != VertexKind::patch) continue;
        Vec3 normal;
        Triangle any;
        surface.for_each_coface<3>(v, [&](Triangle t) {
            normal += area_normal(surface.points(t));
            any = t;
        });
        const double area = norm(normal) / 6;
        if (!surface[any].flat)
            pistons.push_back({v, surface.wall(any), normalized(normal), area, std::sqrt(area)});
    }
    return pistons;
}

/// Solves for the pressures that give each region its missing volume, by Gauss-Seidel.
Pressures balance(const std::vector<Piston>& pistons, const std::map<RegionId, double>& missing) {
    std::map<RegionId, std::map<RegionId, double>> softness;
    for (const Piston& piston : pistons) {
        if (piston.wall.front == piston.wall.back) continue;
        softness[piston.wall.back][piston.wall.front] += piston.area * piston.yield;
        softness[piston.wall.front][piston.wall.back] += piston.area * piston.yield;
    }
    Pressures pressures;
    for (int sweep = 0; sweep < 200; ++sweep) {
        for (const auto& [region, volume] : missing) {
            double total = 0;
            double pushed = volume;
            for (const auto& [neighbour, soft] : softness[region]) {
                total += soft;
                pushed += soft * pressures[neighbour];
            }
            if (total > 0) pressures[region] = pushed / total;
        }
    }
    return pressures;
}

}  // namespace

std::map<RegionId, double> closed_volumes(const Surface& surface) {
    std::map<RegionId, double> volumes;
    for (const auto& [region, measure] : measure_regions(surface)) volumes[region] = measure.volume;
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

void restore_volumes(Guard& guard, const std::map<RegionId, double>& volumes,
                     const std::vector<char>& active) {
    constexpr double close_enough = 5e-4;
    constexpr double longest_step = 0.15;  // of the local edge length
    const Surface& surface = guard.surface();
    for (int round = 0; round < 4; ++round) {
        const auto now = measure_regions(surface);
        std::map<RegionId, double> missing;
        bool done = true;
        for (const auto& [region, wanted] : volumes) {
            missing[region] = wanted - now.at(region).volume;
            done = done && std::abs(missing[region]) <= close_enough * std::abs(wanted);
        }
        if (done) return;
        const std::vector<Piston> pistons = find_pistons(guard, active);
        Pressures pressures = balance(pistons, missing);
        std::vector<Move> moves;
        for (const Piston& p : pistons) {
            const double push = std::clamp(pressures[p.wall.back] - pressures[p.wall.front],
                                           -longest_step, longest_step);
            if (std::abs(push) > 1e-5)
                moves.push_back({p.vertex, surface.position(p.vertex) + push * p.yield * p.normal});
        }
        guard.move_all(moves);
    }
}

}  // namespace tomomesh
