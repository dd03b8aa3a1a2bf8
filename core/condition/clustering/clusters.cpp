#include "tomomesh/condition/clustering/clusters.hpp"

#include <numeric>

#include "tomomesh/geometry/distance.hpp"

namespace tomomesh::condition {
namespace {

using Cell = VoronoiCells::Cell;
using blocks::no_vertex;

/// The least cosine between the normal of a new triangle and the normal of the fan at each of its
/// corners. The limit only keeps the fan from folding over. A stricter limit would not help on a
/// rough wall, where smaller cells give triangles that tilt even more.
constexpr double least_fan_cosine = 0.1;

/// A new triangle's smallest angle must have at least this sine (6 degrees). Remeshing raises such
/// angles at no extra cost.
constexpr double least_dual_shape = 0.1;

/// Sorts the faces of a fan into their order round the vertex. Returns false unless the faces close
/// into one ring in which no neighbour comes twice.
bool close_ring(std::vector<Cluster::Face>& faces) {
    if (faces.size() < 3) return false;
    for (auto face = faces.begin(); face + 1 != faces.end(); ++face) {
        const auto following =
            std::ranges::find(face + 1, faces.end(), face->previous, &Cluster::Face::next);
        if (following == faces.end()) return false;
        std::swap(face[1], *following);
        if (std::ranges::count(face + 1, faces.end(), face->next, &Cluster::Face::next) != 0)
            return false;
    }
    return faces.back().previous == faces[0].next;
}

/// Whether the faces round a cell on a curve are connected like the triangles round its seed. No
/// face may come twice. An edge along a curve must have as many faces as that curve has triangles,
/// and any other edge must have two.
bool has_pattern_of_seed(const Cluster& cluster) {
    const auto has_its_faces = [&](Cell other) {
        const auto curve = std::ranges::find(cluster.curves, other, &Stars::CurveEdge::end);
        const auto faces = std::ranges::count_if(cluster.faces, [&](const Cluster::Face& face) {
            return face.next == other || face.previous == other;
        });
        return faces == (curve == cluster.curves.end() ? 2 : curve->triangles);
    };
    const auto is_sound = [&](const Cluster::Face& face) {
        const auto is_twin = [&](const Cluster::Face& other) {
            return std::minmax(other.next, other.previous) == std::minmax(face.next, face.previous);
        };
        return std::ranges::count_if(cluster.faces, is_twin) == 1 && has_its_faces(face.next) &&
               has_its_faces(face.previous);
    };
    return !cluster.faces.empty() && std::ranges::all_of(cluster.faces, is_sound) &&
           std::ranges::all_of(cluster.curves, has_its_faces, &Stars::CurveEdge::end);
}

/// The point nearest to `p` on the chords from a cell to its neighbours along the curves.
template <class Place>
Vec3 nearest_on_chords(const Vec3& p, const Vec3& centre, const Cluster& cluster,
                       const Place& place) {
    Vec3 best = centre;
    for (const Stars::CurveEdge& curve : cluster.curves) {
        const Vec3 q = closest_on_segment(p, centre, place(curve.end));
        if (squared_norm(q - p) < squared_norm(best - p)) best = q;
    }
    return best;
}

}  // namespace

Clusters::Clusters(const blocks::Block& block, const std::vector<float>& spacings,
                   const std::vector<float>& errors, const std::vector<std::uint32_t>& anchors)
    : mesh_(block.mesh),
      spacings_(spacings),
      errors_(errors),
      stars_(block),
      cells_(mesh_.points, stars_, spacings, anchors),
      clusters_(cells_.size()),
      next_member_(mesh_.points.size(), no_vertex),
      reached_in_(next_member_.size()),
      changed_(cells_.size()),
      doubtful_(next_member_.size()) {
    for (const std::uint32_t v : anchors) clusters_[cells_.cell_of(v)].is_anchored = true;
    std::iota(changed_.begin(), changed_.end(), 0U);
    std::iota(doubtful_.begin(), doubtful_.end(), 0U);
}

/// Lists the members that are connected to the seed, and finds the cell's faces and curves.
void Clusters::trace(Cell cell) {
    Cluster& cluster = clusters_[cell];
    const std::uint32_t seed = cells_.seed(cell);
    const Vec3 centre = cluster.position = mesh_.points[seed];
    std::uint32_t last = seed;
    reached_in_[seed] = round_;
    next_member_[seed] = cluster.farthest = no_vertex;
    if (spacings_[seed] == 0) return;

    // The member farthest from the seed, and the farthest member that lies on a curve.
    std::array<std::pair<double, std::uint32_t>, 2> farthest;
    farthest.fill({-1, no_vertex});
    const auto add_member = [&](std::uint32_t v) {
        if (std::exchange(reached_in_[v], round_) == round_) return;
        next_member_[v] = no_vertex;
        next_member_[std::exchange(last, v)] = v;
        const std::pair away{squared_norm(mesh_.points[v] - centre), v};
        farthest[0] = std::max(farthest[0], away);
        if (stars_.kind(v) != edit::VertexKind::patch) farthest[1] = std::max(farthest[1], away);
    };
    constexpr std::size_t usual_faces = 8;
    cluster.faces.clear();
    cluster.faces.reserve(usual_faces);
    cluster.curves.clear();
    // The cell's Euler characteristic is counted six times over, since the loop meets each edge
    // twice and each triangle three times. That of the cell's curves is counted twice over.
    int six_euler = 0;
    int two_euler_of_curves = 0;
    bool meets_curves_once = true;
    for_each_member(cell, [&](std::uint32_t v) {
        six_euler += 6;
        stars_.for_each_neighbour(v, [&](std::uint32_t w) {
            if (cells_.cell_of(w) != cell) return;
            six_euler -= 3;
            if (stars_.kind(w) == edit::VertexKind::patch) add_member(w);
        });
        for (const Stars::Link& link : stars_.links(v)) {
            const Cell a = cells_.cell_of(link.next);
            const Cell b = cells_.cell_of(link.previous);
            if (a == cell && b == cell) six_euler += 2;
            if (a != cell && b != cell && a != b) cluster.faces.push_back({a, b, link.triangle});
        }
        if (stars_.kind(v) != edit::VertexKind::patch) two_euler_of_curves += 2;
        for (Stars::CurveEdge edge : stars_.curves(v)) {
            const std::uint32_t end = std::exchange(edge.end, cells_.cell_of(edge.end));
            if (edge.end == cell) {
                two_euler_of_curves -= 1;
                add_member(end);
                continue;
            }
            if (std::ranges::count(cluster.curves, edge.end, &Stars::CurveEdge::end) != 0)
                meets_curves_once = false;
            cluster.curves.push_back(edge);
        }
    });
    const bool curves_are_sound =
        is_in_patch(cell) || (meets_curves_once && two_euler_of_curves == 2);
    cluster.farthest = farthest[curves_are_sound || farthest[1].first < 0 ? 0 : 1].second;
    cluster.is_sound =
        curves_are_sound && six_euler == 6 &&
        (is_in_patch(cell) ? close_ring(cluster.faces) : has_pattern_of_seed(cluster));
}

/// Calls `visit(point, triangle)` for each member and the triangle of the fan that it lies over.
/// `place(cell)` gives the fan's corners.
template <class Place, class Visit>
void Clusters::over_fan(Cell cell, const Place& place, const Visit& visit) const {
    const Cluster& cluster = clusters_[cell];
    const Vec3 centre = place(cell);
    // For each edge of the fan: its far end, and the tangent direction to the left of the edge.
    thread_local std::vector<std::pair<Vec3, Vec3>> spokes;
    spokes.clear();
    for (const Cluster::Face& face : cluster.faces)
        spokes.emplace_back(place(face.next), cross(cluster.normal, place(face.next) - centre));
    spokes.push_back(spokes[0]);
    for_each_member(cell, [&](std::uint32_t v) {
        const Vec3& p = mesh_.points[v];
        std::size_t i = 0;
        while (i + 2 < spokes.size() &&
               (dot(spokes[i].second, p - centre) < 0 || dot(spokes[i + 1].second, p - centre) > 0))
            ++i;
        visit(p, TrianglePoints{centre, spokes[i].first, spokes[i + 1].first});
    });
}

/// Moves the cell's vertex along its normal, by the mean height of the members above the triangles
/// that join the seeds.
void Clusters::fit_in_patch(Cell cell) {
    Cluster& cluster = clusters_[cell];
    const auto place = [&](Cell other) { return mesh_.points[cells_.seed(other)]; };
    Vec3 normal;
    for (const Cluster::Face& face : cluster.faces)
        normal += area_normal({place(cell), place(face.next), place(face.previous)});
    cluster.normal = normalized(normal);
    if (cluster.is_anchored || mesh_.triangles[cluster.faces[0].source].is_flat) return;
    double sum = 0;
    double count = 0;
    over_fan(cell, place, [&](const Vec3& p, const TrianglePoints& t) {
        sum += dot(p - t[0], unit_normal(t));
        ++count;
    });
    cluster.position +=
        std::clamp(sum / count, -allowed_error(cell), allowed_error(cell)) * cluster.normal;
}

/// Moves the cell's vertex by the mean offset of its members on the curve from the chords between
/// seeds. If the curve bounds a plane patch, all offsets lie in that plane, so the vertex stays in
/// it.
void Clusters::fit_on_curve(Cell cell) {
    Cluster& cluster = clusters_[cell];
    if (cluster.is_anchored || stars_.kind(cells_.seed(cell)) == edit::VertexKind::corner) return;
    const auto place = [&](Cell other) { return mesh_.points[cells_.seed(other)]; };
    Vec3 sum;
    double count = 0;
    for_each_member(cell, [&](std::uint32_t v) {
        if (stars_.kind(v) == edit::VertexKind::patch) return;
        sum += mesh_.points[v] - nearest_on_chords(mesh_.points[v], place(cell), cluster, place);
        ++count;
    });
    cluster.position += sum / std::max(count, norm(sum) / allowed_error(cell));
}

bool Clusters::is_good_in_patch(Cell cell) {
    Cluster& cluster = clusters_[cell];
    const auto place = [&](Cell other) { return clusters_[other].position; };
    Vec3 old_normal;
    for (const Cluster::Face& face : cluster.faces) {
        const TrianglePoints t{cluster.position, place(face.next), place(face.previous)};
        if (min_angle_sine(t) < least_dual_shape ||
            dot(unit_normal(t), cluster.normal) < least_fan_cosine)
            return false;
        old_normal += area_normal(mesh_.points_of(mesh_.triangles[face.source].corners));
    }
    double worst = 0;
    over_fan(cell, place, [&](const Vec3& p, const TrianglePoints& t) {
        worst = std::max(worst, squared_distance(p, t));
    });
    cluster.error = std::sqrt(worst);
    return dot(cluster.normal, old_normal) > 0 && cluster.error <= allowed_error(cell);
}

bool Clusters::is_good_on_curve(Cell cell) {
    Cluster& cluster = clusters_[cell];
    const auto place = [&](Cell other) { return clusters_[other].position; };
    const auto corners = [&](const Cluster::Face& face) {
        return TrianglePoints{cluster.position, place(face.next), place(face.previous)};
    };
    for (const Cluster::Face& face : cluster.faces) {
        const Vec3 old_normal = area_normal(mesh_.points_of(mesh_.triangles[face.source].corners));
        if (min_angle_sine(corners(face)) < least_dual_shape ||
            dot(area_normal(corners(face)), old_normal) <= 0)
            return false;
    }
    const double limit = allowed_error(cell) * allowed_error(cell);
    double worst = 0;
    for_each_member(cell, [&](std::uint32_t v) {
        if (worst > limit) return;
        const Vec3& p = mesh_.points[v];
        double away = squared_norm(p - nearest_on_chords(p, cluster.position, cluster, place));
        if (stars_.kind(v) == edit::VertexKind::patch) {
            for (auto face = cluster.faces.begin(); face != cluster.faces.end() && away > worst;
                 ++face)
                away = std::min(away, squared_distance(p, corners(*face)));
        }
        worst = std::max(worst, away);
        if (worst > limit && v != cells_.seed(cell)) cluster.farthest = v;
    });
    cluster.error = std::sqrt(worst);
    return worst <= limit;
}

std::vector<std::uint32_t> Clusters::check() {
    ++round_;
    std::ranges::sort(changed_);
    for (const Cell cell : changed_) {
        trace(cell);
        if (clusters_[cell].is_single() || !clusters_[cell].is_sound) continue;
        if (is_in_patch(cell)) {
            fit_in_patch(cell);
        } else {
            fit_on_curve(cell);
        }
    }
    // A moved vertex also changes the triangles of the neighbouring cells, so those are checked
    // too.
    std::vector<Cell> affected = changed_;
    for (const Cell cell : changed_) {
        for (const Cluster::Face& face : clusters_[cell].faces) {
            for (const Cell other : {face.next, face.previous}) {
                if (!std::exchange(clusters_[other].is_changed, true)) affected.push_back(other);
            }
        }
        clusters_[cell].is_unchecked = true;
    }
    std::vector<std::uint32_t> seeds;
    for (const Cell cell : affected) {
        Cluster& cluster = clusters_[cell];
        cluster.is_changed = false;
        if (cluster.is_single()) continue;
        if (!cluster.is_sound ||
            !(is_in_patch(cell) ? is_good_in_patch(cell) : is_good_on_curve(cell)))
            seeds.push_back(cluster.farthest);
    }
    // A newer cell may have cut some members off from their seed.
    std::ranges::copy_if(doubtful_, std::back_inserter(seeds),
                         [&](std::uint32_t v) { return reached_in_[v] != round_; });
    changed_.clear();
    doubtful_.clear();
    return seeds;
}

void Clusters::add_seeds(const std::vector<std::uint32_t>& seeds) {
    const std::size_t old_cells = cells_.size();
    std::vector<Cell> touched;
    for (const std::uint32_t seed : seeds) {
        doubtful_.push_back(seed);
        if (cells_.cell_of(seed) >= old_cells) continue;
        touched.clear();
        cells_.add_seed(seed, touched);
        clusters_.push_back({.is_changed = false});
        for (const Cell cell : touched) {
            if (std::exchange(clusters_[cell].is_changed, true)) continue;
            changed_.push_back(cell);
            if (cell < old_cells)
                for_each_member(cell, [&](std::uint32_t v) { doubtful_.push_back(v); });
        }
    }
}

}  // namespace tomomesh::condition
