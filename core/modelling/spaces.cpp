#include "tomomesh/modelling/spaces.hpp"

#include <fmt/core.h>

#include <set>

#include "tomomesh/base/disjoint_sets.hpp"

namespace tomomesh::modelling {
namespace {

template <class Key>
Key most_voted(const std::map<Key, double>& votes) {
    if (votes.empty()) return {};
    return std::ranges::max_element(votes, {}, [](const auto& row) { return row.second; })->first;
}

std::size_t source_of(const repair::Claim& claim) {
    return static_cast<std::size_t>(claim.body);
}

}  // namespace

Crossings find_crossings(const TriangleList& list, const Progress& progress) {
    TriangleList numbered = list;
    for (std::size_t i = 0; i < list.size(); ++i) numbered.walls[i].back = static_cast<RegionId>(i);
    Crossings crossings{repair::merge_triangles(numbered), {}};
    crossings.pairs = crossing_pairs(list.points, crossings.facets.triangles, progress);
    return crossings;
}

std::vector<char> Crossings::crossed(const TriangleList& list) const {
    std::vector<char> flags(list.size());
    for (const auto& [a, b] : pairs) {
        for (const std::uint32_t facet : {a, b}) flags[source_of(facets.claims_of(facet)[0])] = 1;
    }
    return flags;
}

Vec3 Crossings::place(const TriangleList& list) const {
    const auto points = [&](std::uint32_t facet) {
        return list.points_of(source_of(facets.claims_of(facet)[0]));
    };
    return pairs.empty() ? list.points.back()
                         : crossing_point(points(pairs[0].first), points(pairs[0].second));
}

Spaces::Spaces(const TriangleList& list, std::size_t own, Crossings crossings,
               const repair::RimTest& is_rim, const Progress& progress)
    : list_(list),
      own_(own),
      partition_(repair::divide_space(list.points, std::move(crossings.facets), crossings.pairs,
                                      progress, is_rim)),
      evidence_(partition_.cells.count),
      owners_(evidence_.size(), outside) {
    for (std::size_t i = 0; i < partition_.facets.triangles.size(); ++i) {
        const TriangleIndices& t = partition_.facets.triangles[i];
        const TrianglePoints p = points_of(i);
        const bool is_open = is_rim(t[0], t[1]) || is_rim(t[1], t[2]) || is_rim(t[2], t[0]);
        for (const repair::Claim& claim : partition_.facets.claims_of(i)) {
            const Wall wall = wall_of(claim);
            for (const bool front : {true, false}) {
                Evidence& side = evidence_[partition_.cells.sides[i][front ? 0 : 1]];
                (is_own(claim) ? side.scene : side.tool)[front ? wall.front : wall.back] += area(p);
                side.is_open = side.is_open || is_open;
                if (const std::pair rank(is_own(claim), area(p)); rank > side.best) {
                    side.best = rank;
                    side.space.point = centroid(p);
                    side.space.inward = (front ? 1 : -1) * unit_normal(p);
                }
            }
        }
    }
}

Wall Spaces::wall_of(const repair::Claim& claim) const {
    const Wall& wall = list_.walls[source_of(claim)];
    return claim.reversed ? wall.turned() : wall;
}

TrianglePoints Spaces::points_of(std::size_t piece) const {
    return partition_.surface.points(partition_.surface.at_index<3>(piece));
}

void Spaces::assign(const Surface& surface, const Tool& tool) {
    // A space that has no wall of the surface gets its `scene` region by locating its point in the
    // surface. The `tool` region is found likewise.
    const auto locate = [&](Votes Evidence::* votes, RegionId Space::* region,
                            const auto& regions_of) {
        std::vector<Space*> unknown;
        std::vector<Vec3> points;
        for (Evidence& one : evidence_) {
            one.space.*region = most_voted(one.*votes);
            if (!(one.*votes).empty() || (one.scene.empty() && one.tool.empty())) continue;
            unknown.push_back(&one.space);
            points.push_back(one.space.point);
        }
        if (points.empty()) return;
        const std::vector<RegionId> found = regions_of(points);
        for (std::size_t i = 0; i < found.size(); ++i) unknown[i]->*region = found[i];
    };
    locate(&Evidence::scene, &Space::scene,
           [&](const std::vector<Vec3>& points) { return regions_at(surface, points); });
    locate(&Evidence::tool, &Space::tool, [&](const std::vector<Vec3>& points) {
        return tool.is_closed ? regions_at(build_surface(tool.walls), points)
                              : std::vector<RegionId>{};
    });
    for (std::size_t i = 0; i < evidence_.size(); ++i) {
        if (!evidence_[i].scene.empty() || !evidence_[i].tool.empty())
            owners_[i] = tool.owner(evidence_[i].space);
    }
}

void Spaces::assign_as_claimed() {
    for (std::size_t i = 0; i < evidence_.size(); ++i) owners_[i] = most_voted(evidence_[i].scene);
}

void Spaces::absorb_fragments(double detail, std::vector<Finding>& findings) {
    // Parts thinner or smaller than these multiples of h would only force tiny or flat tetrahedra.
    constexpr double fragment_thickness = 0.05;
    constexpr double fragment_size = 0.3;
    struct Part {
        double volume = 0;
        double area = 0;
        std::optional<Vec3> point;
        bool is_cut = false;
        bool is_open = false;
        std::map<std::uint32_t, double> neighbours;
    };
    DisjointSets sets(owners_.size());
    for (const auto& [front, back] : partition_.cells.sides) {
        if (owners_[front] == owners_[back]) sets.join(front, back);
    }
    std::map<std::uint32_t, Part> parts;
    for (std::size_t i = 0; i < owners_.size(); ++i) {
        if (evidence_[i].is_open) parts[sets.find(i)].is_open = true;
    }
    for (std::size_t i = 0; i < partition_.cells.sides.size(); ++i) {
        const std::uint32_t front = sets.find(partition_.cells.sides[i][0]);
        const std::uint32_t back = sets.find(partition_.cells.sides[i][1]);
        if (front == back) continue;
        const TrianglePoints p = points_of(i);
        for (const auto& [id, other] : {std::pair{front, back}, std::pair{back, front}}) {
            Part& part = parts[id];
            if (!part.point) part.point = p[0];
            part.volume += (id == back ? 1 : -1) * dot(area_normal(p), p[0] - *part.point) / 6;
            part.area += area(p);
            part.neighbours[other] += area(p);
            part.is_cut = part.is_cut || partition_.cut[i] != 0;
        }
    }
    std::map<std::uint32_t, RegionId> absorbed;
    std::set<std::uint32_t> grown;
    for (const auto& [id, part] : parts) {
        const double volume = std::abs(part.volume);
        const bool is_fragment = 2 * volume < fragment_thickness * detail * part.area ||
                                 std::cbrt(volume) < fragment_size * detail;
        if (part.is_open || !part.is_cut || !is_fragment || grown.contains(id)) continue;
        const std::uint32_t receiver = most_voted(part.neighbours);
        grown.insert(receiver);
        absorbed[id] = absorbed.contains(receiver) ? absorbed[receiver] : owners_[receiver];
        const bool is_void = owners_[id] == outside;
        findings.push_back({is_void ? "void_filled" : "speck_dropped",
                            fmt::format("{} of volume {:.3g}",
                                        is_void ? "filled a void" : "dropped a speck", volume),
                            1, part.point});
    }
    for (std::size_t i = 0; i < owners_.size(); ++i) {
        if (absorbed.contains(sets.find(i))) owners_[i] = absorbed[sets.find(i)];
    }
}

/// The wall that a piece becomes, or nothing if the piece separates nothing. Where a wall of the
/// tool lies on a wall of the surface, the surface's marker stays.
std::optional<Wall> Spaces::wall_at(std::size_t piece) const {
    const auto claims = partition_.facets.claims_of(piece);
    const auto [front, back] = partition_.cells.sides[piece];
    const Wall wall{owners_[front], owners_[back],
                    std::ranges::min(claims, {}, &repair::Claim::body).marker};
    const bool is_sheet = std::ranges::any_of(claims, [&](const repair::Claim& claim) {
        return wall_of(claim).front == wall_of(claim).back;
    });
    if (wall.front == wall.back && (!is_sheet || wall.back == outside)) return {};
    return wall;
}

/// Flags the surface's triangles that were cut to no effect, and so can be restored: no wall of the
/// tool remains along the cut, and all of the triangle's pieces have the same wall. Triangles that
/// share a new point can only be restored together.
std::vector<char> Spaces::idly_cut(const std::vector<std::optional<Wall>>& walls) const {
    const repair::Facets& facets = partition_.facets;
    const auto node_of = [&](std::uint32_t point) { return own_ + point; };
    DisjointSets curves(own_ + partition_.surface.size<1>());
    std::vector<std::optional<Wall>> seen(own_);
    std::vector<std::size_t> needed;
    for (std::size_t i = 0; i < walls.size(); ++i) {
        const auto claims = facets.claims_of(i);
        if (partition_.cut[i] == 0 && is_own(claims[0])) continue;
        for (const repair::Claim& claim : claims) {
            const bool is_whole = walls[i] && claims.size() == 1;
            if (is_own(claim) &&
                (!is_whole || seen[source_of(claim)].value_or(*walls[i]) != walls[i]))
                needed.push_back(source_of(claim));
            if (is_own(claim)) seen[source_of(claim)] = walls[i];
            for (const std::uint32_t point : facets.triangles[i]) {
                if (is_own(claim) &&
                    std::ranges::count(list_.triangles[source_of(claim)], point) == 0)
                    curves.join(source_of(claim), node_of(point));
                if (!is_own(claim) && walls[i]) needed.push_back(node_of(point));
            }
        }
    }
    std::set<std::uint32_t> in_use;
    for (const std::size_t node : needed) in_use.insert(curves.find(node));
    std::vector<char> idle(list_.size());
    for (std::size_t i = 0; i < own_; ++i)
        idle[i] = static_cast<char>(seen[i] && !in_use.contains(curves.find(i)));
    return idle;
}

TriangleList Spaces::walls(std::vector<char>& cut) const {
    const repair::Facets& facets = partition_.facets;
    std::vector<std::optional<Wall>> walls(facets.triangles.size());
    for (std::size_t i = 0; i < walls.size(); ++i) walls[i] = wall_at(i);
    const bool has_tool = own_ < list_.size();
    const std::vector<char> idle = has_tool ? idly_cut(walls) : std::vector<char>(list_.size());
    std::vector<char> restored(list_.size());

    TriangleList result;
    for (const Vertex v : partition_.surface.all<1>())
        result.add_point(partition_.surface.position(v));
    cut.assign(result.points.size(), 0);
    std::vector<std::optional<bool>> of_surface(cut.size());
    for (std::size_t i = 0; i < walls.size(); ++i) {
        if (!walls[i]) continue;
        // A point shared by the tool and the surface counts as cut, even if no triangle was split
        // there.
        const bool own = is_own(facets.claims_of(i)[0]);
        for (const std::uint32_t point : facets.triangles[i]) {
            if (std::exchange(of_surface[point], own) == !own) cut[point] = 1;
        }
        const std::size_t source = source_of(facets.claims_of(i)[0]);
        if (idle[source] != 0) {
            if (std::exchange(restored[source], 1) == 0)
                result.add(list_.triangles[source], *walls[i]);
            continue;
        }
        result.add(facets.triangles[i], *walls[i]);
        if (partition_.cut[i] == 0 && facets.claims_of(i).size() == 1) continue;
        for (const std::uint32_t point : facets.triangles[i]) cut[point] = 1;
    }
    return result;
}

}  // namespace tomomesh::modelling
