#include "tomomesh/repair/cut/cells.hpp"

#include <random>

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::repair {
namespace {

// The sides of the triangles are numbered from 1, after the unbounded cell.
constexpr std::size_t unbounded_side = 0;

std::size_t side_number(Triangle t, bool front) {
    return 2 * std::size_t{t.index()} + (front ? 1 : 2);
}

/// A ray's clearance measures how far it is from a degenerate case: the least of its hits'
/// barycentric weights, sines and relative gaps. A clearance above this limit is far beyond
/// rounding error, so the hits and their order can be trusted.
constexpr double safe_clearance = 1e-6;

/// The most rays that are tried for each piece. If no ray is safe, as among slivers, the ray with
/// the largest clearance is used.
constexpr int most_rays = 60;

struct RayHit {
    double along;
    Triangle triangle;
    bool from_front;
};

/// Finds which pieces lie within which. Between two successive hits of a ray, the two triangle
/// sides that face each other belong to the same cell.
class Nesting {
public:
    explicit Nesting(const Surface& surface) : surface_(surface) {
        std::vector<Box> boxes;
        for (const Triangle t : surface.all<3>()) boxes.push_back(bounds(surface.points(t)));
        tree_ = BoxTree(boxes);
    }

    /// Casts rays from a piece's triangles until one is clear of all degenerate cases.
    void connect(const std::vector<Triangle>& piece, DisjointSets& sides) {
        std::vector<RayHit> best;
        double best_clearance = -1;
        for (int attempt = 0; attempt < most_rays && best_clearance < safe_clearance; ++attempt) {
            std::vector<RayHit> hits;
            const double clearance = cast(piece[random_() % piece.size()], hits);
            if (clearance > best_clearance)
                std::tie(best, best_clearance) = std::pair{hits, clearance};
        }
        for (std::size_t i = 0; i < best.size(); ++i) {
            const std::size_t next = i + 1 < best.size()
                                         ? side_number(best[i + 1].triangle, best[i + 1].from_front)
                                         : unbounded_side;
            sides.join(side_number(best[i].triangle, !best[i].from_front), next);
        }
    }

private:
    /// A random number from -1 to 1. The standard distributions are avoided, since their results
    /// differ between libraries.
    double uniform() {
        constexpr unsigned steps = 10000;
        return static_cast<double>(random_() % (2 * steps + 1)) / steps - 1;
    }

    /// Returns the ray's clearance.
    double cast(Triangle from, std::vector<RayHit>& hits) {
        constexpr double jitter = 0.1;  // of an edge; keeps the start well inside the triangle
        constexpr double tilt = 1e-5;   // below a step of `uniform`, so no direction is zero
        // The ray starts this share of the triangle's size before the triangle, so as to hit that
        // triangle too.
        constexpr double lead_in = 1e-3;
        const TrianglePoints p = surface_.points(from);
        const Vec3 start = centroid(p) + jitter * uniform() * (p[1] - p[0]);
        const Vec3 direction = normalized({uniform(), uniform(), uniform() + tilt});
        const double size = bounds(p).diagonal();
        double clearance = min_angle_sine(p);
        const double reach = Box::infinity;
        tree_.cast(start - lead_in * size * direction, direction, reach, [&](std::uint32_t i) {
            const Triangle t = surface_.at_index<3>(i);
            const TrianglePoints q = surface_.points(t);
            const auto hit = hit_plane(start, direction, q);
            if (!hit || hit->along < -lead_in * size) return;
            const double facing = dot(unit_normal(q), direction);
            clearance = std::min(clearance, std::abs(hit->margin));
            if (hit->margin < 0) return;
            clearance = std::min({clearance, std::abs(facing), min_angle_sine(q)});
            hits.push_back({hit->along, t, facing < 0});
        });
        std::ranges::sort(hits, {}, &RayHit::along);
        for (std::size_t i = 1; i < hits.size(); ++i)
            clearance = std::min(clearance, (hits[i].along - hits[i - 1].along) / size);
        return hits.empty() ? -1 : clearance;
    }

    const Surface& surface_;
    BoxTree tree_;
    std::minstd_rand random_;
};

void nest_pieces(const Surface& surface, DisjointSets& sides, const Progress& progress) {
    std::uint32_t count = 0;
    const auto numbers = number_pieces(surface, count, [](Edge) { return true; });
    std::vector<std::vector<Triangle>> pieces(count);
    for (const Triangle t : surface.all<3>()) pieces[numbers[t.index()]].push_back(t);
    Nesting nesting(surface);
    for (const auto& piece : pieces) {
        progress.check();
        nesting.connect(piece, sides);
    }
}

}  // namespace

std::vector<Triangle> radial_order(const Surface& surface, Edge e, const RadialTest& turns_before) {
    std::vector<Triangle> order;
    for (const Triangle t : surface.cofaces(e)) order.push_back(t);
    const auto ends = surface.vertices(e);
    const Vertex first = opposite(surface, order[0], e);
    std::sort(order.begin() + 1, order.end(), [&](Triangle t, Triangle u) {
        return t != u && turns_before({ends[0], ends[1], first, opposite(surface, t, e),
                                       opposite(surface, u, e)});
    });
    return order;
}

Cells find_cells(const Surface& surface, const RadialTest& turns_before, const Progress& progress,
                 const RimTest& is_rim) {
    DisjointSets sides(2 * surface.size<3>() + 1);
    for (const Edge e : surface.all<2>()) {
        if (is_rim && is_rim(surface.vertices(e)[0].index(), surface.vertices(e)[1].index()))
            continue;
        // A right-handed turn about the edge leaves a triangle through its front if the triangle
        // runs along the edge, and otherwise through its back.
        const auto join = [&](Triangle t, Triangle next) {
            sides.join(side_number(t, runs_along(surface, t, e)),
                       side_number(next, !runs_along(surface, next, e)));
        };
        if (const auto [a, b] = two_triangles(surface, e); a) {
            join(a, b);
            join(b, a);
            continue;
        }
        const std::vector<Triangle> order = radial_order(surface, e, turns_before);
        for (std::size_t i = 0; i < order.size(); ++i)
            join(order[i], order[(i + 1) % order.size()]);
    }
    progress.check();

    if (!is_rim) nest_pieces(surface, sides, progress);

    Cells cells;
    const auto cell = sides.numbers(cells.count);
    for (const Triangle t : surface.all<3>())
        cells.sides.push_back({cell[side_number(t, true)], cell[side_number(t, false)]});
    return cells;
}

}  // namespace tomomesh::repair
