#include "tomomesh/condition/remeshing/relax.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/edit/freedom.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {
namespace {

// A vertex moves this multiple of the way to the middle of its neighbours. In a patch, overshooting
// a little saves passes. On a curve, where both neighbours move too, overshooting would oscillate.
constexpr double patch_relaxation = 1.3;
constexpr double curve_relaxation = 0.7;

/// A vertex's roughness is its height above where its neighbours' curvature would put it. Each step
/// removes this share of the roughness, since fitting alone cannot detect heights that alternate
/// like a checkerboard.
constexpr double roughness_damping = 0.35;

/// Two-point Gauss quadrature samples an edge at this share of its length from either end.
constexpr double gauss_point = 0.21;

/// The reference surface is searched to this many tolerances. A vertex may start a whole tolerance
/// away from the reference, and sliding may take it further.
constexpr double search_reach = 1.5;

/// If the guard refuses a whole move, this share of the move's tangential part is tried alone.
constexpr double retried_slide = 0.5;

/// Tasks are small, since each vertex's step searches the reference surface.
constexpr std::size_t relaxed_vertices_per_task = 256;

/// A vertex's step, split into its parts along the wall and across it. If another wall blocks the
/// step across, the vertex may still slide along.
struct RelaxStep {
    Vertex vertex;
    Vec3 along{};
    Vec3 across{};
};

/// For each vertex inside a patch, its mean height above its neighbours: the normal part of the
/// umbrella operator.
class Umbrellas {
public:
    explicit Umbrellas(const edit::Guard& guard)
        : surface_(guard.surface()), umbrellas_(surface_.index_bound<1>()) {
        parallel_for(umbrellas_.size(), [&](std::size_t i) {
            const Vertex v = surface_.at_index<1>(i);
            if (v && guard.kind(v) == edit::VertexKind::patch) umbrellas_[i] = measure(v);
        });
    }

    /// The height above its neighbours that `v` would have if it shared their curvature.
    double expected(Vertex v) const {
        Umbrella around;
        for (const Vertex w : surface_.cover_vertices(v)) {
            around.height += umbrellas_[w.index()].height;
            around.spread += umbrellas_[w.index()].spread;
        }
        const Umbrella& own = umbrellas_[v.index()];
        return around.spread > 0 ? own.spread * around.height / around.spread : own.height;
    }

    double roughness(Vertex v) const { return umbrellas_[v.index()].height - expected(v); }

private:
    struct Umbrella {
        double height = 0;
        double spread = 0;  // the mean squared distance to the neighbours
    };

    Umbrella measure(Vertex v) const {
        const Vec3 normal = vertex_normal(surface_, v);
        Umbrella sum;
        double count = 0;
        for (const Vertex w : surface_.cover_vertices(v)) {
            const Vec3 spoke = surface_.position(v) - surface_.position(w);
            sum.height += dot(spoke, normal);
            sum.spread += squared_norm(spoke);
            ++count;
        }
        return {sum.height / count, sum.spread / count};
    }

    const Surface& surface_;
    std::vector<Umbrella> umbrellas_;
};

class Relaxation {
public:
    Relaxation(const edit::Guard& guard, const Sizing& sizing, Projection projection)
        : guard_(guard), surface_(guard.surface()), sizing_(sizing), projection_(projection) {
        if (projection == Projection::fitted) umbrellas_.emplace(guard);
    }

    RelaxStep step(Vertex v) const {
        return guard_.kind(v) == edit::VertexKind::patch ? in_patch(v) : on_curve(v);
    }

private:
    double reach(Vertex v) const { return search_reach * guard_.tolerance(v); }

    /// The height of the reference surface above a triangle, sampled near the triangle's first
    /// corner, times twice the triangle's area. The samples for the three corners together
    /// integrate a quadratic exactly.
    double offset_at(Vertex v, const TrianglePoints& p, const Wall& wall) const {
        const Vec3 sample = p[0] + (1.0 / 6) * ((p[1] - p[0]) + (p[2] - p[0]));
        const Vec3 normal = area_normal(p);
        const auto foot = guard_.project(v, sample, wall, normal, reach(v));
        return foot ? dot(foot->point - sample, normal) : 0;
    }

    RelaxStep in_patch(Vertex v) const {
        const Vec3& p = surface_.position(v);
        Vec3 shift;
        Vec3 normal;
        double weight = 0;
        double offset = 0;
        double doubled_area = 0;
        const TriangleData& patch = surface_[any_triangle(surface_, v)];
        const bool fits = projection_ == Projection::fitted && !patch.flat;
        surface_.for_each_coface<3>(v, [&](Triangle t) {
            const Corners c = starting_at(surface_.corners(t), v);
            const TrianglePoints points = surface_.points(c);
            const Vec3 n = area_normal(points);
            const double size = sizing_.at(c[0]) + sizing_.at(c[1]) + sizing_.at(c[2]);
            const double w = norm(n) / (size * size);
            shift += w * (centroid(points) - p);
            normal += n;
            weight += w;
            doubled_area += norm(n);
            if (fits) offset += offset_at(v, points, patch.wall);
        });
        if (weight == 0) return {v};
        normal = normalized(normal);
        shift = patch_relaxation * shift / weight;
        RelaxStep step{v, shift - dot(shift, normal) * normal};
        if (patch.flat) return step;
        if (fits) {
            step.across =
                (offset / doubled_area - roughness_damping * umbrellas_->roughness(v)) * normal;
        } else if (const auto foot =
                       guard_.project(v, p + step.along, patch.wall, normal, reach(v))) {
            step.across = dot(foot->point - p, normal) * normal;
        }
        return step;
    }

    RelaxStep on_curve(Vertex v) const {
        const Vec3& p = surface_.position(v);
        const auto [a, b] = edit::curve_neighbours(surface_, v);
        const Vec3 to_a = surface_.position(a) - p;
        const Vec3 to_b = surface_.position(b) - p;
        const double share = sizing_.at(v, a) / (sizing_.at(v, a) + sizing_.at(v, b));
        const Vec3 tangent = normalized(to_b - to_a);
        RelaxStep step{v, curve_relaxation * dot(to_a + share * (to_b - to_a), tangent) * tangent};
        const auto offset = [&](const Vec3& sample) {
            const Vec3 away =
                guard_.reference().nearest_on_curve(sample, reach(v)).value_or(sample) - sample;
            return away - dot(away, tangent) * tangent;
        };
        const Vec3 across =
            projection_ == Projection::fitted
                ? midpoint(offset(p + gauss_point * to_a), offset(p + gauss_point * to_b))
                : offset(p + step.along);
        const edit::Freedom freedom = edit::widest_freedom(surface_, v);
        step.across = freedom.count > 1 ? freedom.allowed(across) : Vec3{};
        return step;
    }

    const edit::Guard& guard_;
    const Surface& surface_;
    const Sizing& sizing_;
    Projection projection_;
    std::optional<Umbrellas> umbrellas_;
};

}  // namespace

void relax(edit::Guard& guard, const Sizing& sizing, const std::vector<char>& active,
           Projection projection, bool slides) {
    if (std::ranges::count(active, 1) == 0) return;
    const Surface& surface = guard.surface();
    const Relaxation relaxation(guard, sizing, projection);
    const auto steps = parallel_collect<RelaxStep>(
        surface.index_bound<1>(),
        [&](std::size_t i, auto& found) {
            const Vertex v = surface.at_index<1>(i);
            if (!v || active[i] == 0 || guard.kind(v) == edit::VertexKind::corner) return;
            found.push_back(relaxation.step(v));
            if (!slides) found.back().along = {};
        },
        relaxed_vertices_per_task);
    std::vector<edit::Move> moves;
    moves.reserve(steps.size());
    for (const auto& [v, along, across] : steps)
        moves.push_back({v, surface.position(v) + along + across});
    const std::vector<char> made = guard.move_all(moves);
    moves.clear();
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (made[i] == 0)
            moves.push_back({steps[i].vertex,
                             surface.position(steps[i].vertex) + retried_slide * steps[i].along});
    }
    guard.move_all(moves);
}

void offset_for_curved_elements(edit::Guard& guard, const std::vector<char>& active) {
    const Surface& surface = guard.surface();
    const Umbrellas umbrellas(guard);
    std::vector<edit::Move> moves;
    for (const Vertex v : surface.all<1>()) {
        if (active[v.index()] == 0 || guard.kind(v) != edit::VertexKind::patch) continue;
        // A paraboloid through the vertices lies above the flat triangles, on average, by a quarter
        // of a vertex's height above its neighbours.
        const Vec3 step = -umbrellas.expected(v) / 4 * vertex_normal(surface, v);
        moves.push_back({v, surface.position(v) + edit::widest_freedom(surface, v).allowed(step)});
    }
    guard.move_all(moves);
}

}  // namespace tomomesh::condition
