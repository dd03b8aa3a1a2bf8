#include "tomomesh/condition/remeshing/clustering.hpp"

#include "tomomesh/analysis/scales.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/condition/remeshing/voronoi_cells.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh::condition {
namespace {

using Cell = VoronoiCells::Cell;

/// The cosine between a new triangle and the fan at each of its corners. It need only keep the fan
/// from folding over: on a rough wall, smaller cells would turn all the more.
constexpr double least_fan_cosine = 0.1;

/// The sine of a new triangle's smallest angle: 6 degrees, which remeshing raises in passing.
constexpr double least_dual_shape = 0.1;

/// With fewer vertices than this to a cell, the error is better spent on remeshing.
constexpr double least_vertices_per_cell = 3;

/// In spacings. Where the local size is smaller, a cell's edges might exceed it, so vertices stay.
constexpr double least_local_size = 2;

/// Once more than one in so many triangles is to be checked, a tree of all is the cheaper.
constexpr std::size_t full_index_ratio = 8;

// Items for each task of a parallel scan, in which one takes next to no time.
constexpr std::size_t scanned_edges_per_task = 4096;
constexpr std::size_t scanned_vertices_per_task = 16384;

/// One vertex of each connected piece, and each vertex's piece.
struct Pieces {
    std::vector<std::uint32_t> of_vertex;
    std::vector<Vertex> representatives;
    std::vector<double> spacings;  // by vertex
    double most_cells = 0;
};

Pieces find_pieces(const Surface& surface, const ClusterOptions& options) {
    std::uint32_t count = 0;
    Pieces pieces{analysis::number_vertex_pieces(surface, count), {}, {}};
    pieces.spacings.resize(pieces.of_vertex.size());
    for (const Vertex v : surface.all<1>()) {
        const std::uint32_t piece = pieces.of_vertex[v.index()];
        if (piece == pieces.representatives.size()) pieces.representatives.push_back(v);
        const double spacing = pieces.spacings[v.index()] = options.pieces.at(piece).spacing;
        pieces.most_cells += spacing > 0 ? 1 / least_vertices_per_cell : 1;
    }
    return pieces;
}

std::vector<char> find_fixed_vertices(const Surface& surface, const std::vector<double>& spacings,
                                      const SizeField& local_size) {
    std::vector<char> fixed(surface.index_bound<1>());
    const auto features = parallel_collect<Edge>(
        surface.index_bound<2>(),
        [&](std::size_t i, auto& found) {
            const Edge e = surface.at_index<2>(i);
            if (e && is_curve(surface, e)) found.push_back(e);
        },
        scanned_edges_per_task);
    for (const Edge e : features) {
        for (const Vertex v : surface.vertices(e)) fixed[v.index()] = 1;
    }
    parallel_for(fixed.size(), [&](std::size_t i) {
        const Vertex v = surface.at_index<1>(i);
        if (v && (spacings[i] == 0 ||
                  (local_size && local_size(surface.position(v)) < least_local_size * spacings[i])))
            fixed[i] = 1;
    });
    return fixed;
}

/// Puts the links of a fan, each from one neighbour to the next, in order. Fails unless they close
/// into one ring on which no neighbour comes twice.
bool close_ring(std::vector<std::pair<Cell, Cell>>& links, std::vector<Cell>& ring) {
    std::ranges::sort(links);
    if (links.size() < 3 ||
        std::ranges::adjacent_find(links, {}, &std::pair<Cell, Cell>::first) != links.end())
        return false;
    ring.reserve(links.size());
    Cell at = links[0].first;
    do {
        const auto link = std::ranges::find(links, at, &std::pair<Cell, Cell>::first);
        if (link == links.end()) return false;
        ring.push_back(std::exchange(at, link->second));
    } while (at != ring[0] && ring.size() < links.size());
    return at == ring[0] && ring.size() == links.size();
}

/// Indexes the chosen triangles, and those that may touch them.
template <class Chosen>
BoxTree index_near(const TriangleList& list, const Chosen& chosen) {
    const auto few = parallel_collect<Box>(list.size(), [&](std::size_t t, auto& found) {
        if (chosen(t)) found.push_back(bounds(list.points_of(t)));
    });
    if (few.size() > list.size() / full_index_ratio)
        return index_triangles(list.points, list.triangles);
    const BoxTree near(few);
    std::vector<Box> boxes(list.size());
    parallel_for(boxes.size(), [&](std::size_t t) {
        const Box box = bounds(list.points_of(t));
        if (near.any(box, [](std::uint32_t) { return true; })) boxes[t] = box;
    });
    return BoxTree(boxes);
}

class Clustering {
public:
    Clustering(const Surface& surface, const std::vector<char>& fixed, Pieces pieces,
               const ClusterOptions& options, const Progress& progress)
        : surface_(surface),
          pieces_(std::move(pieces)),
          limits_(options.pieces),
          progress_(progress),
          cells_(surface, fixed, std::move(pieces_.spacings)),
          next_member_(surface.index_bound<1>()),
          reached_in_(next_member_.size()) {
        for (Cell cell = 0; cell < cells_.size(); ++cell) {
            const Vertex seed = cells_.seed(cell);
            clusters_.push_back(
                {.position = surface.position(seed), .fixed = fixed[seed.index()] != 0});
        }
    }

    std::optional<Surface> run() {
        while (static_cast<double>(cells_.size()) <= pieces_.most_cells) {
            progress_.check();
            std::vector<Vertex> seeds = check_cells();
            if (seeds.empty()) {
                const TriangleList dual = dual_triangles();
                seeds = check_contacts(dual);
                if (seeds.empty()) return build_surface(dual);
            }
            add_seeds(seeds);
        }
        return {};
    }

private:
    struct Cluster {
        Vec3 position{};
        Vec3 normal{};             // of its fan
        Vec3 old_normal{};         // of the triangles that the fan comes from
        std::vector<Cell> ring{};  // the neighbours in turn; empty unless the cell is a proper disc
        Vertex farthest{};         // from the seed; null if that is alone
        bool fixed = false;
        bool changed = true;    // since the cells were last checked
        bool unchecked = true;  // for contacts
    };

    double max_error(Cell cell) const {
        return limits_[pieces_.of_vertex[cells_.seed(cell).index()]].max_error;
    }

    template <class Visit>
    void for_each_member(Cell cell, const Visit& visit) const {
        for (Vertex v = cells_.seed(cell); v; v = next_member_[v.index()]) visit(v);
    }

    /// Lists the members that are connected to the seed, and finds the cell's ring.
    void trace_cell(Cell cell) {
        thread_local std::vector<std::pair<Cell, Cell>> links;
        links.clear();
        Cluster& cluster = clusters_[cell];
        const Vertex seed = cells_.seed(cell);
        const Vec3& centre = cluster.position = surface_.position(seed);
        Vertex last;
        double reach = -1;
        const auto add_member = [&](Vertex v) {
            if (std::exchange(reached_in_[v.index()], round_) == round_) return;
            next_member_[v.index()] = {};
            if (last) next_member_[last.index()] = v;
            last = v;
            const double away = squared_norm(surface_.position(v) - centre);
            if (v != seed && away > reach) std::tie(reach, cluster.farthest) = std::pair{away, v};
        };
        cluster.farthest = {};
        cluster.ring.clear();
        add_member(seed);
        if (cluster.fixed) return;
        cluster.old_normal = {};
        int six_euler = 0;  // an edge is met twice, and a triangle three times
        for_each_member(cell, [&](Vertex v) {
            six_euler += 6;
            for (const auto& [first, second] : cells_.link(v)) {
                const Cell a = cells_.cell_of(first);
                const Cell b = cells_.cell_of(second);
                if (a == cell) {
                    six_euler += b == cell ? -1 : -3;
                    add_member(first);
                } else if (b != cell && a != b) {
                    links.emplace_back(a, b);
                    cluster.old_normal += area_normal(surface_.points(Corners{v, first, second}));
                }
            }
        });
        if (!cluster.farthest || six_euler != 6 || !close_ring(links, cluster.ring))
            cluster.ring.clear();
    }

    /// Calls `visit(point, triangle)` for each member and the triangle of the fan that it lies
    /// over. `place(cell)` gives the fan's corners.
    template <class Place, class Visit>
    void over_fan(Cell cell, const Place& place, const Visit& visit) const {
        const Cluster& cluster = clusters_[cell];
        const Vec3 centre = place(cell);
        thread_local std::vector<std::pair<Vec3, Vec3>> spokes;  // the end, and what is to its left
        spokes.clear();
        for (const Cell other : cluster.ring)
            spokes.emplace_back(place(other), cross(cluster.normal, place(other) - centre));
        spokes.push_back(spokes[0]);
        for_each_member(cell, [&](Vertex v) {
            const Vec3& p = surface_.position(v);
            std::size_t i = 0;
            while (i + 2 < spokes.size() && (dot(spokes[i].second, p - centre) < 0 ||
                                             dot(spokes[i + 1].second, p - centre) > 0))
                ++i;
            visit(p, TrianglePoints{centre, spokes[i].first, spokes[i + 1].first});
        });
    }

    /// Lifts the cell's vertex by the mean height of its members above the chords between seeds.
    void fit(Cell cell) {
        Cluster& cluster = clusters_[cell];
        if (cluster.ring.empty()) return;
        const auto place = [&](Cell other) { return surface_.position(cells_.seed(other)); };
        Vec3 normal;
        for (Cell last = cluster.ring.back(); const Cell other : cluster.ring)
            normal += area_normal({place(cell), place(std::exchange(last, other)), place(other)});
        cluster.normal = normalized(normal);
        double sum = 0;
        double count = 0;
        over_fan(cell, place, [&](const Vec3& p, const TrianglePoints& t) {
            sum += dot(p - t[0], unit_normal(t));
            ++count;
        });
        cluster.position +=
            std::clamp(sum / count, -max_error(cell), max_error(cell)) * cluster.normal;
    }

    bool is_good(Cell cell) const {
        const Cluster& cluster = clusters_[cell];
        const auto place = [&](Cell other) { return clusters_[other].position; };
        bool good = !cluster.ring.empty() && dot(cluster.normal, cluster.old_normal) > 0;
        for (std::size_t i = 0; good && i < cluster.ring.size(); ++i) {
            const TrianglePoints t{cluster.position, place(cluster.ring[i]),
                                   place(cluster.ring[(i + 1) % cluster.ring.size()])};
            good = min_angle_sine(t) >= least_dual_shape &&
                   dot(unit_normal(t), cluster.normal) >= least_fan_cosine;
        }
        if (!good) return false;
        const double limit = max_error(cell) * max_error(cell);
        over_fan(cell, place, [&](const Vec3& p, const TrianglePoints& t) {
            good = good && squared_distance(p, t) <= limit;
        });
        return good;
    }

    /// Returns where new seeds are needed.
    std::vector<Vertex> check_cells() {
        ++round_;
        const auto is_changed = [&](Cell cell) { return clusters_[cell].changed; };
        parallel_for(clusters_.size(), [&](std::size_t i) {
            if (!clusters_[i].changed) return;
            trace_cell(static_cast<Cell>(i));
            fit(static_cast<Cell>(i));
        });
        auto seeds = parallel_collect<Vertex>(clusters_.size(), [&](std::size_t i, auto& found) {
            Cluster& cluster = clusters_[i];
            if (!cluster.changed && std::ranges::none_of(cluster.ring, is_changed)) return;
            if (cluster.farthest && !is_good(static_cast<Cell>(i)))
                found.push_back(cluster.farthest);
        });
        // A newer cell may have cut some members off from their seed.
        const auto cut_off = parallel_collect<Vertex>(
            reached_in_.size(),
            [&](std::size_t i, auto& found) {
                const Vertex v = surface_.at_index<1>(i);
                if (v && reached_in_[i] != round_ && is_changed(cells_.cell_of(v)))
                    found.push_back(v);
            },
            scanned_vertices_per_task);
        seeds.insert(seeds.end(), cut_off.begin(), cut_off.end());
        for (Cluster& cluster : clusters_)
            cluster.unchecked |= std::exchange(cluster.changed, false);
        return seeds;
    }

    /// Leaves out the seeds that the new cell of an earlier one has taken in.
    void add_seeds(const std::vector<Vertex>& seeds) {
        const std::size_t old_cells = cells_.size();
        std::vector<Cell> changed;
        for (const Vertex seed : seeds) {
            if (cells_.cell_of(seed) >= old_cells) continue;
            changed.clear();
            cells_.add_seed(seed, changed);
            clusters_.emplace_back();
            for (const Cell cell : changed) clusters_[cell].changed = true;
        }
    }

    /// One for each old triangle whose corners are in three cells.
    TriangleList dual_triangles() const {
        TriangleList dual;
        dual.points.reserve(clusters_.size());
        for (const Cluster& cluster : clusters_) dual.points.push_back(cluster.position);
        for (const Triangle t : surface_.all<3>()) {
            const Corners c = surface_.corners(t);
            const TriangleIndices d{cells_.cell_of(c[0]), cells_.cell_of(c[1]),
                                    cells_.cell_of(c[2])};
            if (d[0] != d[1] && d[1] != d[2] && d[2] != d[0]) dual.add(d, surface_.wall(t));
        }
        return dual;
    }

    /// Returns where new seeds are needed, since triangles cross or fold, or may have passed over a
    /// whole piece.
    std::vector<Vertex> check_contacts(const TriangleList& dual) {
        const auto is_unchecked = [&](std::size_t t) {
            return std::ranges::any_of(dual.triangles[t],
                                       [&](Cell c) { return clusters_[c].unchecked; });
        };
        const BoxTree tree = index_near(dual, is_unchecked);
        const auto subdivide_at = [&](std::size_t triangle, std::vector<Vertex>& found) {
            for (const Cell cell : dual.triangles[triangle]) {
                if (clusters_[cell].farthest) found.push_back(clusters_[cell].farthest);
            }
        };
        auto seeds = collect_close_pairs<Vertex>(
            tree, is_unchecked,
            [&](std::uint32_t t) { return Facet{dual.triangles[t], dual.points_of(t)}; }, progress_,
            [&](const IndexPair& pair, const Facet& a, const Facet& b, auto& found) {
                if (wedge_cosine(a, b) <= fold_cosine &&
                    !triangles_cross(a.ids, a.points, b.ids, b.points))
                    return;
                subdivide_at(pair.first, found);
                subdivide_at(pair.second, found);
            });
        const double widest = std::ranges::max(limits_, {}, &ClusterLimits::max_error).max_error;
        const double limit = widest * widest;
        for (const Vertex v : pieces_.representatives) {
            tree.search(surface_.position(v), limit, [&](std::uint32_t t) {
                const Vertex corner = cells_.seed(dual.triangles[t][0]);
                if (pieces_.of_vertex[corner.index()] != pieces_.of_vertex[v.index()] &&
                    squared_distance(surface_.position(v), dual.points_of(t)) <=
                        std::pow(max_error(dual.triangles[t][0]), 2))
                    subdivide_at(t, seeds);
            });
        }
        for (Cluster& cluster : clusters_) cluster.unchecked = false;
        for (const Vertex v : seeds) clusters_[cells_.cell_of(v)].unchecked = true;
        return seeds;
    }

    const Surface& surface_;
    Pieces pieces_;
    const std::vector<ClusterLimits>& limits_;
    const Progress& progress_;
    VoronoiCells cells_;
    std::vector<Cluster> clusters_;
    std::vector<Vertex> next_member_;
    std::vector<std::uint32_t> reached_in_;  // by vertex: the last round that traced it
    std::uint32_t round_ = 0;
};

}  // namespace

std::optional<Surface> cluster_vertices(const Surface& surface, const ClusterOptions& options,
                                        const Progress& progress) {
    Pieces pieces = find_pieces(surface, options);
    std::vector<char> fixed = find_fixed_vertices(surface, pieces.spacings, options.local_size);
    // A piece that crosses no wall has kept its side of each if one of its vertices has.
    for (const Vertex v : pieces.representatives) fixed[v.index()] = 1;
    if (static_cast<double>(std::ranges::count(fixed, 1)) > pieces.most_cells) return {};
    return Clustering(surface, fixed, std::move(pieces), options, progress).run();
}

}  // namespace tomomesh::condition
