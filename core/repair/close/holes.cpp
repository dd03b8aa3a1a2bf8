#include "tomomesh/repair/close/holes.hpp"

#include <fmt/core.h>

#include <map>

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::repair {
namespace {

/// Finds rims by walking along the edges that have an odd number of triangles. An even number of
/// such edges meet at each vertex, so a walk can only end at a vertex that it has visited before.
class RimWalk {
public:
    RimWalk(const Surface& surface, const std::vector<std::uint32_t>& pieces)
        : surface_(surface), pieces_(pieces), used_(surface.index_bound<2>()) {}

    std::vector<Hole> run() {
        for (const Edge e : surface_.all<2>()) {
            if (used_[e.index()] == 0 && surface_.cofaces(e).count() == 1) walk(e);
        }
        return std::move(holes_);
    }

private:
    Triangle beside(Edge e) const { return surface_.cofaces(e).front(); }

    /// The vertex at which the cap enters this edge. A cap runs along the edge in the opposite
    /// direction to the triangle beside it.
    Vertex start_of(Edge e) const {
        return surface_.vertices(e)[runs_along(surface_, beside(e), e) ? 1 : 0];
    }

    Edge next_edge(Vertex v, std::uint32_t piece) const {
        Edge best;
        int best_rank = -1;
        for (const Edge e : surface_.cofaces(v)) {
            const std::size_t count = surface_.cofaces(e).count();
            if (used_[e.index()] != 0 || count % 2 == 0) continue;
            // Prefer an edge of the same piece, then an open edge, then an edge that starts at v.
            const int rank = (pieces_[beside(e).index()] == piece ? 4 : 0) + (count == 1 ? 2 : 0) +
                             (start_of(e) == v ? 1 : 0);
            if (rank > best_rank) std::tie(best, best_rank) = std::pair{e, rank};
        }
        return best;
    }

    void walk(Edge e) {
        const std::uint32_t piece = pieces_[beside(e).index()];
        std::vector<std::pair<Vertex, Edge>> path;
        std::map<Vertex, std::size_t> places;
        for (Vertex v = start_of(e); e; e = next_edge(v, piece)) {
            used_[e.index()] = 1;
            places[v] = path.size();
            path.emplace_back(v, e);
            v = other_end(surface_, e, v);
            const auto again = places.find(v);
            if (again == places.end()) continue;
            const std::size_t first = again->second;
            Hole hole{{}, {}, piece};
            for (std::size_t i = first; i < path.size(); ++i) {
                hole.rim.push_back(path[i].first.index());
                places.erase(path[i].first);
                if (surface_.cofaces(path[i].second).count() == 1)
                    hole.neighbour = beside(path[i].second);
            }
            path.resize(first);
            if (hole.neighbour) holes_.push_back(std::move(hole));
            if (path.empty()) return;
        }
    }

    const Surface& surface_;
    const std::vector<std::uint32_t>& pieces_;
    std::vector<char> used_;
    std::vector<Hole> holes_;
};

/// A rim is flat if it strays from its plane by less than this share of its radius. The further a
/// rim strays, the more likely its projection is to cross itself.
constexpr double flat_rim_depth = 0.1;

/// A smaller rim lies in the plane of a larger one if it is about parallel and not much rougher.
constexpr double coplanar_cosine = 0.97;    // 14 degrees: a small rim's normal is uncertain
constexpr double coplanar_depth = 1.5;      // times the depth of the larger rim
constexpr double coplanar_rounding = 1e-5;  // times the larger rim's radius, in case its depth is 0

struct RimPlane {
    Vec3 normal;       // of the cap
    double depth = 0;  // how far the rim strays from the plane
    Box box;
    bool flat = false;
};

double depth_of(const Hole& hole, const std::vector<Vec3>& points, const Vec3& origin,
                const Vec3& normal) {
    double depth = 0;
    for (const std::uint32_t i : hole.rim)
        depth = std::max(depth, std::abs(dot(points[i] - origin, normal)));
    return depth;
}

RimPlane fit_plane(Hole& hole, const std::vector<Vec3>& points) {
    RimPlane plane;
    const Vec3& first = points[hole.rim[0]];
    Vec3 sum;
    for (std::size_t i = 0; i < hole.rim.size(); ++i) {
        const Vec3& p = points[hole.rim[i]];
        plane.normal += cross(p - first, points[hole.rim[(i + 1) % hole.rim.size()]] - first);
        plane.box.add(p);
        sum += p - first;
    }
    plane.normal = normalized(plane.normal);
    hole.centre = first + sum / static_cast<double>(hole.rim.size());
    hole.radius = plane.box.diagonal() / 2;
    plane.depth = depth_of(hole, points, hole.centre, plane.normal);
    plane.flat = plane.normal != Vec3{} && plane.depth < flat_rim_depth * hole.radius;
    return plane;
}

/// Groups the flat holes that lie in one plane and may surround one another. The largest hole comes
/// first in each group.
std::map<std::uint32_t, std::vector<std::size_t>> group_by_plane(
    const std::vector<Hole>& holes, const std::vector<RimPlane>& planes,
    const std::vector<Vec3>& points) {
    std::vector<Box> boxes(holes.size());
    for (std::size_t i = 0; i < holes.size(); ++i) {
        if (planes[i].flat) boxes[i] = planes[i].box.padded(planes[i].depth);
    }
    const BoxTree tree(boxes);
    DisjointSets sets(holes.size());
    for (std::size_t i = 0; i < holes.size(); ++i) {
        if (!planes[i].flat) continue;
        const double allowed =
            coplanar_depth * planes[i].depth + coplanar_rounding * holes[i].radius;
        tree.any(boxes[i], [&](std::uint32_t j) {
            if (holes[j].radius <= holes[i].radius &&
                std::abs(dot(planes[i].normal, planes[j].normal)) > coplanar_cosine &&
                depth_of(holes[j], points, holes[i].centre, planes[i].normal) <= allowed) {
                sets.join(i, j);
            }
            return false;
        });
    }
    std::map<std::uint32_t, std::vector<std::size_t>> groups;
    for (std::size_t i = 0; i < holes.size(); ++i) {
        if (planes[i].flat) groups[sets.find(i)].push_back(i);
    }
    for (auto& [root, group] : groups) {
        std::ranges::stable_sort(group, std::greater<>(),
                                 [&](std::size_t i) { return holes[i].radius; });
    }
    return groups;
}

bool cap_together(const std::vector<std::size_t>& group, std::vector<Hole>& holes,
                  const std::vector<RimPlane>& planes, const std::vector<Vec3>& points) {
    std::vector<Loop> loops;
    loops.reserve(group.size());
    for (const std::size_t i : group) loops.push_back(holes[i].rim);
    const Vec3& normal = planes[group[0]].normal;
    const auto triangles = fill_plane_loops(points, loops, normal);
    if (!triangles) return false;
    for (const auto& [corners, inside] : *triangles) {
        // For each piece: the winding number of its rims around this triangle, and the innermost of
        // those rims.
        std::map<std::uint32_t, std::pair<int, std::size_t>> covers;
        for (const std::uint32_t k : inside) {
            auto& [sum, innermost] = covers[holes[group[k]].piece];
            sum += dot(planes[group[k]].normal, normal) > 0 ? 1 : -1;
            innermost = std::max<std::size_t>(innermost, k);
        }
        for (const auto& [piece, cover] : covers) {
            for (int layer = 0; layer < std::abs(cover.first); ++layer) {
                holes[group[cover.second]].cap.push_back(
                    cover.first > 0 ? corners
                                    : TriangleIndices{corners[0], corners[2], corners[1]});
            }
        }
    }
    return true;
}

void cap_in_space(Hole& hole, std::vector<Vec3>& points) {
    constexpr std::size_t longest_searched = 1000;  // edges; the search may take cubic time
    if (hole.rim.size() <= longest_searched && hole.radius > 0)
        hole.cap = fill_loop(points, hole.rim);
    if (!hole.cap.empty()) return;
    const auto centre = static_cast<std::uint32_t>(points.size());
    points.push_back(hole.centre);
    for (std::size_t i = 0; i < hole.rim.size(); ++i)
        hole.cap.push_back({hole.rim[i], hole.rim[(i + 1) % hole.rim.size()], centre});
}

}  // namespace

std::vector<Hole> find_holes(const Surface& surface, const std::vector<std::uint32_t>& pieces) {
    return RimWalk(surface, pieces).run();
}

void make_caps(std::vector<Hole>& holes, std::vector<Vec3>& points) {
    std::vector<RimPlane> planes;
    planes.reserve(holes.size());
    for (Hole& hole : holes) planes.push_back(fit_plane(hole, points));
    for (const auto& [root, group] : group_by_plane(holes, planes, points)) {
        if (cap_together(group, holes, planes, points)) continue;
        // Pieces that overlap have rims that cross: try each piece, and then each hole, by itself.
        std::map<std::uint32_t, std::vector<std::size_t>> by_piece;
        for (const std::size_t i : group) by_piece[holes[i].piece].push_back(i);
        for (const auto& [piece, own] : by_piece) {
            if (cap_together(own, holes, planes, points)) continue;
            for (const std::size_t i : own)
                planes[i].flat = cap_together({i}, holes, planes, points);
        }
    }
    for (std::size_t i = 0; i < holes.size(); ++i) {
        if (!planes[i].flat) cap_in_space(holes[i], points);
        for (const auto& [a, b, c] : holes[i].cap)
            holes[i].area += area({points[a], points[b], points[c]});
    }
}

std::vector<Finding> fill_holes(Surface& surface, const std::vector<char>& active) {
    std::uint32_t count = 0;
    std::vector<Hole> holes =
        find_holes(surface, number_pieces(surface, count, [](Edge) { return true; }));
    std::erase_if(holes, [&](const Hole& hole) {
        return std::ranges::none_of(hole.rim, [&](std::uint32_t i) { return active[i] != 0; });
    });
    std::vector<Vertex> vertices(surface.index_bound<1>());
    std::vector<Vec3> points(vertices.size());
    for (const Vertex v : surface.all<1>()) {
        vertices[v.index()] = v;
        points[v.index()] = surface.position(v);
    }
    make_caps(holes, points);
    while (vertices.size() < points.size())
        vertices.push_back(surface.add_vertex({points[vertices.size()]}));
    std::vector<Finding> findings;
    for (const Hole& hole : holes) {
        const Wall wall = surface.wall(hole.neighbour);
        for (const auto& [a, b, c] : hole.cap) {
            const Corners corners{vertices[a], vertices[b], vertices[c]};
            if (!surface.find(corners)) surface.add_triangle(corners, wall);
        }
        findings.push_back(
            {"hole_capped",
             fmt::format("capped a hole of {} edges and area {:.4g}", hole.rim.size(), hole.area),
             1, hole.centre});
    }
    return findings;
}

}  // namespace tomomesh::repair
