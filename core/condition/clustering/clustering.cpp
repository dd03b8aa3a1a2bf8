#include "tomomesh/condition/clustering/clustering.hpp"

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/condition/clustering/clusters.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/model/pressures.hpp"

namespace tomomesh::condition {
namespace {

using blocks::FlatTriangle;
using Cell = VoronoiCells::Cell;

/// Clustering is given up unless it removes this share of the vertices that it may remove. For a
/// smaller saving, the tolerance is better spent on remeshing.
constexpr double least_saving = 0.2;

/// If more than one triangle in this many must be checked for crossings, indexing all triangles is
/// cheaper than first picking out the nearby ones.
constexpr std::size_t full_index_ratio = 8;

/// To restore volumes, a vertex moves along its normal by at most this share of its allowed error.
constexpr double most_lift = 0.4;

/// Clustering may change the area of a smooth wall by this share. Remeshing cannot recover area
/// that clustering has lost, and needs the rest of the 1% that is promised.
constexpr double allowed_area_loss = 0.0025;

/// Only a wall with this many smooth triangles has its area checked. The area of a smaller wall
/// depends too much on where its border runs.
constexpr double least_vetoing_triangles = 1000;

using Sides = std::pair<RegionId, RegionId>;  // the regions behind a wall and in front of it

struct WallSums {
    double cone = 0;  // the volume between the wall and a fixed point
    double area = 0;
    double smooth_area = 0;
    double smooth_triangles = 0;
};

/// The region that lies on the side of `a` which faces `b`, if the two share an edge.
std::optional<RegionId> region_towards(const Facet& a, const Wall& wall, const Facet& b) {
    const auto apex = std::ranges::find_if(b.ids, [&](std::uint32_t id) { return !a.has(id); });
    if (apex == b.ids.end()) return {};
    const Vec3& p = b.points[static_cast<std::size_t>(apex - b.ids.begin())];
    return dot(area_normal(a.points), p - a.points[0]) > 0 ? wall.front : wall.back;
}

/// Whether two triangles that share an edge disagree about the region in the wedge between them.
/// This happens when the two walls of a thin lens change places, which needs no crossing.
bool is_inside_out(const Facet& a, const Wall& a_wall, const Facet& b, const Wall& b_wall) {
    return a_wall != b_wall && region_towards(a, a_wall, b) != region_towards(b, b_wall, a);
}

class Clustering {
public:
    Clustering(blocks::Block& block, const ClusterLimits& limits, DisjointSets pieces,
               const std::vector<std::uint32_t>& anchors, const Progress& progress)
        : block_(block),
          mesh_(block.mesh),
          progress_(progress),
          pieces_(std::move(pieces)),
          anchors_(anchors),
          widest_error_(std::ranges::max(limits.errors)),
          clusters_(block, limits.spacings, limits.errors, anchors) {}

    void run(double most_cells) {
        bool is_lifted = false;
        while (static_cast<double>(clusters_.size()) <= most_cells) {
            progress_.check();
            std::vector<std::uint32_t> seeds = clusters_.check();
            if (seeds.empty()) {
                find_dual();
                if (!is_lifted && !keep_volumes_and_areas()) return;
                is_lifted = true;
                seeds = check_contacts();
                if (seeds.empty()) return store();
            }
            clusters_.add_seeds(seeds);
        }
    }

private:
    /// Builds the new triangles, which are dual to the Voronoi cells: one for each old triangle
    /// whose corners lie in three different cells. The corners of a dual triangle are cell numbers.
    void find_dual() {
        dual_.clear();
        const VoronoiCells& cells = clusters_.cells();
        for (const FlatTriangle& triangle : mesh_.triangles) {
            const auto& [a, b, c] = triangle.corners;
            const TriangleIndices d{cells.cell_of(a), cells.cell_of(b), cells.cell_of(c)};
            if (d[0] != d[1] && d[1] != d[2] && d[2] != d[0])
                dual_.emplace_back(triangle).corners = d;
        }
    }

    TrianglePoints points_of(const FlatTriangle& dual) const {
        const auto& [a, b, c] = dual.corners;
        return {clusters_[a].position, clusters_[b].position, clusters_[c].position};
    }

    /// Sums the volume and the area of each wall, over the block's own triangles. `corner(i)` gives
    /// the position and the state of vertex i.
    template <class Corner>
    std::map<Sides, WallSums> sum_walls(const std::vector<FlatTriangle>& triangles,
                                        const Corner& corner) const {
        std::map<Sides, WallSums> sums;
        auto last = sums.end();
        for (const FlatTriangle& triangle :
             std::span(triangles).subspan(block_.foreign_triangles)) {
            const Sides sides{triangle.wall.back, triangle.wall.front};
            if (last == sums.end() || last->first != sides) last = sums.try_emplace(sides).first;
            const auto [p, state] = corner(triangle.corners[0]);
            const Vec3 normal = area_normal(
                {p, corner(triangle.corners[1]).first, corner(triangle.corners[2]).first});
            last->second.cone += dot(normal, p - mesh_.points[0]) / 6;
            if (!state.keeps_area) continue;
            last->second.smooth_area += norm(normal) / 2;
            ++last->second.smooth_triangles;
        }
        return sums;
    }

    /// Restores the regions' volumes by moving each vertex inside a patch along its normal, by the
    /// difference of the pressures on its two sides. Returns false, and moves nothing, if the area
    /// of a smooth wall has changed too much.
    bool keep_volumes_and_areas() {
        const auto before = sum_walls(mesh_.triangles, [&](std::uint32_t v) {
            return std::pair<const Vec3&, const blocks::VertexState&>(mesh_.points[v],
                                                                      mesh_.states[v]);
        });
        auto after = sum_walls(dual_, [&](Cell cell) {
            return std::pair<const Vec3&, const blocks::VertexState&>(
                clusters_[cell].position, mesh_.states[clusters_.cells().seed(cell)]);
        });
        std::map<RegionId, double> missing;
        for (const auto& [sides, old] : before) {
            const WallSums& now = after[sides];
            if (old.smooth_triangles >= least_vetoing_triangles &&
                std::abs(now.smooth_area / old.smooth_area - 1) > allowed_area_loss)
                return false;
            missing[sides.first] += old.cone - now.cone;
            missing[sides.second] -= old.cone - now.cone;
        }
        missing.erase(outside);
        std::vector<std::pair<Cell, const Wall*>> movable;
        Compliances compliances;
        for (Cell cell = 0; cell < clusters_.size(); ++cell) {
            const Cluster& cluster = clusters_[cell];
            if (cluster.is_single() || cluster.is_anchored || cluster.normal == Vec3{}) continue;
            const FlatTriangle& source = mesh_.triangles[cluster.faces[0].source];
            if (source.is_flat || source.wall.front == source.wall.back) continue;
            double area = 0;
            for (const Cluster::Face& face : cluster.faces) {
                area += dot(cluster.normal,
                            area_normal({cluster.position, clusters_[face.next].position,
                                         clusters_[face.previous].position})) /
                        6;
            }
            compliances[std::minmax(source.wall.front, source.wall.back)] += area;
            movable.emplace_back(cell, &source.wall);
        }
        constexpr int sweeps = 30;  // these leave a residual far below the allowed error
        auto pressures = solve_pressures(compliances, missing, sweeps);
        for (const auto& [cell, wall] : movable) {
            const double limit = most_lift * clusters_.allowed_error(cell);
            const double lift =
                std::clamp(pressures[wall->back] - pressures[wall->front], -limit, limit);
            clusters_[cell].position += lift * clusters_[cell].normal;
            clusters_[cell].error += std::abs(lift);
        }
        return true;
    }

    /// Builds a search tree of the chosen triangles and of the triangles that may touch them.
    template <class Chosen>
    BoxTree index_near(const Chosen& chosen) const {
        std::vector<Box> boxes;
        std::vector<Box> few;
        boxes.reserve(dual_.size());
        for (std::size_t t = 0; t < dual_.size(); ++t) {
            boxes.push_back(bounds(points_of(dual_[t])));
            if (chosen(t) && few.size() <= dual_.size() / full_index_ratio) few.push_back(boxes[t]);
        }
        if (few.size() > dual_.size() / full_index_ratio) return BoxTree(boxes);
        const BoxTree near(few);
        for (Box& box : boxes) {
            if (!near.any(box, [](std::uint32_t) { return true; })) box = {};
        }
        return BoxTree(boxes);
    }

    /// Returns the vertices at which cells must be divided, because new triangles cross, fold,
    /// leave the block's box, or come so near another connected piece that they may have passed
    /// over it.
    std::vector<std::uint32_t> check_contacts() {
        const auto is_unchecked = [&](std::size_t t) {
            return t >= block_.foreign_triangles &&
                   std::ranges::any_of(dual_[t].corners,
                                       [&](Cell c) { return clusters_[c].is_unchecked; });
        };
        const BoxTree tree = index_near(is_unchecked);
        const auto subdivide_at = [&](std::size_t triangle, std::vector<std::uint32_t>& found) {
            for (const Cell cell : dual_[triangle].corners) {
                if (!clusters_[cell].is_single()) found.push_back(clusters_[cell].farthest);
            }
        };
        auto seeds = collect_close_pairs<std::uint32_t>(
            tree, is_unchecked,
            [&](std::uint32_t t) { return Facet{dual_[t].corners, points_of(dual_[t])}; },
            progress_,
            [&](const IndexPair& pair, const Facet& a, const Facet& b, auto& found) {
                const double wedge = wedge_cosine(a, b);
                if (wedge <= fold_cosine && !triangles_cross(a.ids, a.points, b.ids, b.points) &&
                    (wedge <= 0 ||
                     !is_inside_out(a, dual_[pair.first].wall, b, dual_[pair.second].wall)))
                    return;
                subdivide_at(pair.first, found);
                subdivide_at(pair.second, found);
            });
        const double reach = (1 + most_lift) * widest_error_;
        for (const std::uint32_t v : anchors_) {
            tree.search(mesh_.points[v], reach * reach, [&](std::uint32_t t) {
                const Cell corner = dual_[t].corners[0];
                const double own_reach = (1 + most_lift) * clusters_.allowed_error(corner);
                if (pieces_.find(clusters_.cells().seed(corner)) != v &&
                    squared_distance(mesh_.points[v], points_of(dual_[t])) <= own_reach * own_reach)
                    subdivide_at(t, seeds);
            });
        }
        for (Cell cell = 0; cell < clusters_.size(); ++cell) {
            Cluster& cluster = clusters_[cell];
            cluster.is_unchecked = false;
            if (!cluster.is_single() && !block_.box.surrounds(cluster.position))
                seeds.push_back(cluster.farthest);
        }
        for (const std::uint32_t v : seeds)
            clusters_[clusters_.cells().cell_of(v)].is_unchecked = true;
        return seeds;
    }

    bool has_crease(Cell a, Cell b) const {
        return std::ranges::any_of(clusters_[a].curves, [&](const Stars::CurveEdge& curve) {
            return curve.end == b && curve.is_crease;
        });
    }

    void store() {
        for (FlatTriangle& triangle : dual_) {
            const TriangleIndices d = triangle.corners;
            for (std::size_t k = 0; k < 3; ++k) {
                const Cell a = d[(k + 1) % 3];
                const Cell b = d[(k + 2) % 3];
                if (has_crease(a, b) || has_crease(b, a))
                    triangle.creases |= static_cast<std::uint8_t>(1U << k);
                triangle.corners[k] = clusters_.cells().seed(d[k]);
            }
        }
        for (Cell cell = 0; cell < clusters_.size(); ++cell) {
            if (clusters_[cell].is_single()) continue;
            const std::uint32_t v = clusters_.cells().seed(cell);
            mesh_.points[v] = clusters_[cell].position;
            mesh_.states[v].spent += static_cast<float>(clusters_[cell].error);
            mesh_.states[v].is_clustered = true;
        }
        mesh_.triangles = std::move(dual_);
    }

    blocks::Block& block_;
    blocks::FlatMesh& mesh_;
    const Progress& progress_;
    DisjointSets pieces_;
    const std::vector<std::uint32_t>& anchors_;
    double widest_error_;
    Clusters clusters_;
    std::vector<FlatTriangle> dual_;
};

}  // namespace

void cluster_vertices(blocks::Block& block, ClusterLimits limits, const Progress& progress) {
    const blocks::FlatMesh& mesh = block.mesh;
    DisjointSets pieces(mesh.points.size());
    for (const FlatTriangle& triangle : mesh.triangles) {
        pieces.join(triangle.corners[0], triangle.corners[1]);
        pieces.join(triangle.corners[0], triangle.corners[2]);
    }
    // A connected piece that crosses no wall lies wholly on one side of each wall. So it is enough
    // to keep one vertex of each piece, its anchor, fixed and on its side of the other walls.
    std::vector<std::uint32_t> anchors;
    double most_cells = 0;
    for (std::uint32_t v = 0; v < mesh.points.size(); ++v) {
        if (pieces.find(v) == v) anchors.push_back(v);
        if (!block.is_free(v)) limits.spacings[v] = 0;
        most_cells += limits.spacings[v] > 0 ? 1 - least_saving : 1;
    }
    Clustering(block, limits, std::move(pieces), anchors, progress).run(most_cells);
}

}  // namespace tomomesh::condition
