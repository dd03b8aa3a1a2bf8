#include "tomomesh/repair/cut/resolve.hpp"

#include <fmt/core.h>

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/repair/cut/contact.hpp"
#include "tomomesh/repair/cut/ownership.hpp"
#include "tomomesh/repair/cut/snap.hpp"

namespace tomomesh::repair {
namespace {

struct Cutting {
    Facets facets;
    std::vector<IndexPair> pairs;
};

Cutting find_cuts(const TriangleList& list, const Progress& progress) {
    Cutting cutting{merge_triangles(list), {}};
    cutting.pairs = crossing_pairs(list.points, cutting.facets.triangles, progress);
    return cutting;
}

Vec3 crossing_position(const std::vector<Vec3>& points, const Facets& facets,
                       const IndexPair& pair) {
    const auto corners = [&](std::uint32_t i) {
        const TriangleIndices& t = facets.triangles[i];
        return TrianglePoints{points[t[0]], points[t[1]], points[t[2]]};
    };
    return crossing_point(corners(pair.first), corners(pair.second));
}

/// One finding for each connected set of crossings.
void list_crossings(const Bodies& bodies, const Facets& facets, const std::vector<IndexPair>& pairs,
                    const Legend& legend, std::vector<Finding>& findings) {
    DisjointSets sets(bodies.list.points.size());
    for (const auto& [a, b] : pairs) {
        for (const std::uint32_t i : {a, b}) {
            for (const std::uint32_t point : facets.triangles[i])
                sets.join(point, facets.triangles[a][0]);
        }
    }
    std::map<std::uint32_t, std::pair<IndexPair, std::size_t>> places;
    for (const IndexPair& pair : pairs)
        ++places.try_emplace(sets.find(facets.triangles[pair.first][0]), pair, 0)
              .first->second.second;
    for (const auto& [root, place] : places) {
        const auto& [pair, count] = place;
        const RegionId a = facets.claims_of(pair.first)[0].body;
        const RegionId b = facets.claims_of(pair.second)[0].body;
        const auto name = [&](RegionId id) {
            return bodies[id].kind == BodyKind::box ? "the box"
                                                    : legend.region_name(bodies[id].object);
        };
        findings.push_back({a == b ? "self_crossing_resolved" : "overlap_resolved",
                            fmt::format("cut {} pairs of triangles where {} meets {}", count,
                                        name(a), a == b ? "itself" : name(b)),
                            count, crossing_position(bodies.list.points, facets, pair)});
    }
}

/// Chooses among the markers of coincident triangles. A marker from the input comes first, then a
/// side of the box, then a cap.
MarkerId strongest_marker(std::span<const Claim> claims, const Legend& legend) {
    const auto strength = [&](const Claim& claim) {
        if (claim.marker == unmarked) return 0;
        const auto marker = legend.markers.find(claim.marker);
        if (marker == legend.markers.end() || marker->second.kind == MarkerKind::given) return 3;
        return marker->second.kind == MarkerKind::box_side ? 2 : 1;
    };
    return claims.size() == 1 ? claims[0].marker : std::ranges::max(claims, {}, strength).marker;
}

struct KeptWalls {
    TriangleList list;
    std::vector<char> cut;       // by point
    std::vector<double> scales;  // by point: the finest scale of the cut walls that meet there
    std::map<RegionId, Finding> lost_sheets;
};

KeptWalls keep_walls(const Partition& partition, const std::vector<RegionId>& owners,
                     const Bodies& bodies, const Legend& legend) {
    KeptWalls walls;
    for (const Vertex v : partition.surface.all<1>())
        walls.list.add_point(partition.surface.position(v));
    walls.cut.resize(walls.list.points.size());
    walls.scales.assign(walls.cut.size(), 1);
    for (std::size_t i = 0; i < partition.facets.triangles.size(); ++i) {
        const auto claims = partition.facets.claims_of(i);
        TriangleIndices t = partition.facets.triangles[i];
        Wall wall{owners[partition.cells.sides[i][0]], owners[partition.cells.sides[i][1]],
                  strongest_marker(claims, legend)};
        if (wall.front == wall.back) {
            const auto sheet = std::ranges::find_if(claims, [&](const Claim& c) {
                return bodies[c.body].kind == BodyKind::sheet &&
                       bodies[c.body].role != SheetRole::skirt;
            });
            if (sheet == claims.end()) continue;
            if (wall.back == outside) {
                ++walls.lost_sheets
                      .try_emplace(sheet->body,
                                   Finding{"sheet_dropped", {}, 0, walls.list.points[t[0]]})
                      .first->second.count;
                continue;
            }
        }
        // All triangles of one wall face the same way: out of the body whose shell they came from.
        const bool owns_front = std::ranges::count(claims, wall.front, &Claim::body) != 0;
        const bool owns_back = std::ranges::count(claims, wall.back, &Claim::body) != 0;
        if (wall.back == outside ||
            (wall.front != outside &&
             (owns_front == owns_back ? wall.front < wall.back : owns_front))) {
            std::swap(t[1], t[2]);
            wall = wall.turned();
        }
        walls.list.add(t, wall);
        if (partition.cut[i] == 0) continue;
        for (const std::uint32_t point : t) {
            walls.cut[point] = 1;
            walls.scales[point] = std::min(walls.scales[point], bodies.scale_at(wall));
        }
    }
    return walls;
}

/// Turns the triangles between each pair of regions to face the way that most of them face.
void align_walls(TriangleList& list) {
    std::map<std::pair<RegionId, RegionId>, std::size_t> counts;
    for (const Wall& wall : list.walls) ++counts[{wall.back, wall.front}];
    for (std::size_t i = 0; i < list.size(); ++i) {
        Wall& wall = list.walls[i];
        if (std::pair(counts[{wall.back, wall.front}], wall.back) >=
            std::pair(counts[{wall.front, wall.back}], wall.front))
            continue;
        std::swap(list.triangles[i][1], list.triangles[i][2]);
        wall = wall.turned();
    }
}

}  // namespace

Resolved resolve(Bodies& bodies, const Legend& legend, double detail,
                 std::vector<Finding>& findings, Progress& progress) {
    // Lengths are multiples of h. The snapping reach starts far below any feature, and grows to 0.4
    // in the last round. A longer reach would change the shape as much as rebuilding does.
    constexpr int rounds = 10;
    constexpr double first_reach = 1e-4;
    constexpr double reach_growth = 2.5;
    // A point made by cutting was not in the input, so it may move further.
    constexpr double new_point_reach = 0.1;
    constexpr double contact_reach = 1e-3;   // covers coordinates that were rounded on export
    constexpr double progress_before = 0.3;  // shares of the progress bar
    constexpr double progress_per_round = 0.06;
    Resolved result;
    for (int round = 0;; ++round) {
        progress.update(progress_before + progress_per_round * round);
        Cutting cutting = find_cuts(bodies.list, progress);
        if (round == 0 && !cutting.pairs.empty()) {
            const Finding contacts = overlap_contacts(bodies, contact_reach * detail, progress);
            if (contacts.count > 0) {
                findings.push_back(contacts);
                cutting = find_cuts(bodies.list, progress);
            }
        }
        auto& [facets, pairs] = cutting;
        if (round == 0) list_crossings(bodies, facets, pairs, legend, findings);
        if (round == rounds && !pairs.empty()) {
            for (const IndexPair& pair : pairs)
                result.failures.push_back(crossing_position(bodies.list.points, facets, pair));
            return result;
        }
        const Partition partition =
            divide_space(bodies.list.points, std::move(facets), pairs, progress);
        const Ownership ownership = assign_cells(partition, bodies, legend, detail, findings);
        KeptWalls walls = keep_walls(partition, ownership.owners, bodies, legend);
        for (auto& [body, finding] : walls.lost_sheets) {
            finding.message = fmt::format(
                "dropped {} triangles of an open membrane in {}, which lie in no region",
                finding.count, legend.region_name(bodies[body].object));
            findings.push_back(finding);
        }
        if (round == 0) result.volumes_before = ownership.volumes;
        if (pairs.empty()) {
            result.walls = std::move(walls.list);
            align_walls(result.walls);
            return result;
        }

        const double unscaled = first_reach * detail * std::pow(reach_growth, round);
        const double tolerance = unscaled * std::ranges::min(walls.scales);
        std::vector<double> reach(walls.cut.size());
        for (std::size_t i = 0; i < reach.size(); ++i) {
            if (walls.cut[i] == 0) continue;
            reach[i] = walls.scales[i] * (i < partition.first_new_point
                                              ? unscaled
                                              : std::max(unscaled, new_point_reach * detail));
        }
        if (const Finding merged = snap_short_edges(walls.list, reach, tolerance); merged.count > 0)
            findings.push_back(merged);
        remove_flat_triangles(walls.list, reach, tolerance);
        walls.list.drop_unused_points();  // or the next round would weld to them

        for (BodyInfo& body : bodies.all)
            body.kind = body.kind == BodyKind::sheet ? BodyKind::sheet : BodyKind::offset;
        const RegionId sheet = bodies.add({BodyKind::sheet});
        bodies.list = {std::move(walls.list.points), {}, {}};
        for (std::size_t i = 0; i < walls.list.size(); ++i)
            bodies.add_wall(walls.list.triangles[i], walls.list.walls[i], sheet);
    }
}

}  // namespace tomomesh::repair
