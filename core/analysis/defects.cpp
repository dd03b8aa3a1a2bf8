#include "tomomesh/analysis/defects.hpp"

#include <fmt/core.h>

#include <map>
#include <tuple>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh::analysis {
namespace {

/// Gathers defects of one kind into one finding for each connected set of them.
class DefectClusters {
public:
    DefectClusters(const Surface& surface, const char* kind, const char* message)
        : sets_(surface.index_bound<1>()), kind_(kind), message_(message) {}

    template <std::size_t N>
    void add(const std::array<Vertex, N>& vertices, const Vec3& position) {
        for (const Vertex v : vertices) sets_.join(vertices[0].index(), v.index());
        members_.emplace_back(vertices[0].index(), position);
    }

    void report(std::vector<Finding>& findings) {
        std::map<std::uint32_t, Finding> clusters;
        for (const auto& [vertex, position] : members_) {
            ++clusters.try_emplace(sets_.find(vertex), Finding{kind_, {}, 0, position})
                  .first->second.count;
        }
        for (auto& [root, finding] : clusters) {
            finding.message =
                fmt::format(fmt::runtime(message_), finding.count, finding.count == 1 ? "" : "s");
            findings.push_back(std::move(finding));
        }
    }

private:
    DisjointSets sets_;
    std::string kind_;
    const char* message_;
    std::vector<std::pair<std::uint32_t, Vec3>> members_;
};

void find_crossings(const Surface& surface, std::vector<Finding>& findings,
                    const Progress& progress) {
    const TriangleList list = flatten(surface);
    const std::vector<Triangle> handles(surface.all<3>().begin(), surface.all<3>().end());
    DefectClusters crossings(surface, "crossing", "{} pair{} of crossing triangles");
    for (const auto& [a, b] : crossing_pairs(list.points, list.triangles, progress)) {
        const auto u = surface.vertices(handles[a]);
        const auto v = surface.vertices(handles[b]);
        crossings.add(std::array{u[0], u[1], u[2], v[0], v[1], v[2]},
                      crossing_point(list.points_of(a), list.points_of(b)));
    }
    crossings.report(findings);
}

struct EdgeWalls {
    std::size_t walls = 0;  // sheets do not count
    bool regions_close = true;
    bool one_pair_of_regions = true;
};

EdgeWalls count_walls_at(const Surface& surface, Edge e) {
    EdgeWalls result;
    for (const Triangle t : surface.cofaces(e)) {
        const Wall& wall = surface.wall(t);
        if (wall.front == wall.back) continue;
        ++result.walls;
        for (const RegionId region : {wall.front, wall.back}) {
            int boundary = 0;
            for (const Triangle u : surface.cofaces(e)) {
                const Wall& other = surface.wall(u);
                if (other.front == other.back) continue;
                const int side = (other.back == region ? 1 : 0) - (other.front == region ? 1 : 0);
                if (side == 0) result.one_pair_of_regions = false;
                boundary += runs_along(surface, u, e) ? side : -side;
            }
            if (boundary != 0) result.regions_close = false;
        }
    }
    return result;
}

void find_edge_defects(const Surface& surface, std::vector<Finding>& findings) {
    DefectClusters holes(surface, "hole", "a hole or open rim of {} edge{}");
    DefectClusters non_manifold(surface, "non_manifold_edge",
                                "{} edge{} with more than two triangles");
    DefectClusters mixed(surface, "mixed_winding", "{} edge{} where the winding changes");
    for (const Edge e : surface.all<2>()) {
        if (!is_curve(surface, e)) continue;
        const EdgeWalls edge = count_walls_at(surface, e);
        if (edge.regions_close && (edge.walls <= 2 || !edge.one_pair_of_regions)) continue;
        // Two objects that make up one shell may meet at an edge.
        if (edge.walls == 2 && !edge.one_pair_of_regions) continue;
        const auto ends = surface.vertices(e);
        DefectClusters& clusters =
            edge.walls == 1 ? holes : (edge.walls == 2 ? mixed : non_manifold);
        clusters.add(ends, midpoint(surface.position(ends[0]), surface.position(ends[1])));
    }
    for (DefectClusters* clusters : {&holes, &non_manifold, &mixed}) clusters->report(findings);
}

void find_vertex_defects(const Surface& surface, std::vector<Finding>& findings) {
    DefectClusters pinches(surface, "pinched_vertex",
                           "a vertex at which separate fans of triangles meet");
    std::vector<Vertex> vertices;
    for (const Vertex v : surface.all<1>()) {
        vertices.push_back(v);
        if (count_fans(surface, v) > 1) pinches.add(std::array{v}, surface.position(v));
    }
    pinches.report(findings);

    std::ranges::sort(vertices, {}, [&](Vertex v) {
        const Vec3& p = surface.position(v);
        return std::tuple(p.x, p.y, p.z);
    });
    DefectClusters doubled(surface, "doubled_point", "{} doubled point{}");
    for (std::size_t i = 1; i < vertices.size(); ++i) {
        const Vec3& p = surface.position(vertices[i]);
        if (p == surface.position(vertices[i - 1]))
            doubled.add(std::array{vertices[i - 1], vertices[i]}, p);
    }
    doubled.report(findings);
}

/// Whether two tetrahedra lie on the same side of a face.
bool is_crowded(const VolumeMesh& volume, Triangle face) {
    std::array<int, 2> on_side{};
    for (const Tet t : volume.cofaces(face)) {
        const auto faces = volume.faces(t);
        const bool even = faces[0] == face || faces[2] == face;
        if (++on_side[even == volume[t].reversed ? 0 : 1] > 1) return true;
    }
    return false;
}

}  // namespace

std::vector<Finding> find_defects(const Surface& surface, Progress& progress) {
    std::vector<Finding> findings;
    find_crossings(surface, findings, progress);
    find_edge_defects(surface, findings);
    progress.check();
    find_vertex_defects(surface, findings);
    DefectClusters flat(surface, "degenerate_triangle", "{} triangle{} without area");
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        if (min_angle_sine(p) < collinear_filter_sine && is_degenerate(p))
            flat.add(surface.vertices(t), centroid(p));
    }
    flat.report(findings);
    return findings;
}

std::vector<Finding> find_defects(const VolumeMesh& volume) {
    auto findings = parallel_collect<Finding>(volume.index_bound<3>(), [&](auto i, auto& found) {
        if (const Triangle face = volume.at_index<3>(i); face && is_crowded(volume, face)) {
            found.push_back(
                {"crowded_face", "tetrahedra overlap at a face", 1, centroid(volume.points(face))});
        }
    });
    const auto inverted = parallel_collect<Tet>(volume.index_bound<4>(), [&](auto i, auto& found) {
        const Tet t = volume.at_index<4>(i);
        if (t && orientation(volume.points(t)) <= 0) found.push_back(t);
    });
    for (const Tet t : inverted) {
        findings.push_back({"inverted_tetrahedron", "a flat or inverted tetrahedron", 1,
                            centroid(volume.points(t))});
    }
    return findings;
}

}  // namespace tomomesh::analysis
