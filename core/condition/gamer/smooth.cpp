#include "tomomesh/condition/gamer/smooth.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/condition/gamer/structure_tensor.hpp"
#include "tomomesh/edit/freedom.hpp"
#include "tomomesh/edit/shape.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {
namespace {

/// The cosine of 0.8 degrees. A sharper angle in the ring has no reliable bisector.
constexpr double closed_angle_cosine = 0.9999;

/// The weight of an angle in the ring is this constant plus the angle's cosine. With a constant of
/// 1, a straight angle would have no weight, and all the weights round a vertex could be zero.
constexpr double bisector_base_weight = 1.01;

/// A vertex on a curve moves this share of the way to the midpoint of its two neighbours. It does
/// not go all the way, since the neighbours move too.
constexpr double curve_smoothing_step = 0.5;

/// The weighted mean of the steps onto the planes that halve the ring's angles.
Vec3 step_to_bisectors(const Surface& surface, Vertex v) {
    const Vec3& x = surface.position(v);
    Vec3 sum;
    double total = 0;
    for (const Edge e : surface.cofaces(v)) {
        const Vec3& p = surface.position(other_end(surface, e, v));
        auto beside = surface.cover_vertices(e).begin();
        const Vec3 a = normalized(surface.position(*beside) - p);
        const Vec3 b = normalized(surface.position(*++beside) - p);
        const Vec3 across = a - b;
        const double cosine = dot(a, b);
        if (cosine > closed_angle_cosine) continue;
        const double weight = bisector_base_weight + cosine;
        sum += weight * dot(p - x, across) / squared_norm(across) * across;
        total += weight;
    }
    return total > 0 ? sum / total : sum;
}

template <class StepOf>
void move_active(edit::Guard& guard, const std::vector<char>& active, const StepOf& step_of) {
    const Surface& surface = guard.surface();
    guard.move_all(
        parallel_collect<edit::Move>(surface.index_bound<1>(), [&](std::size_t i, auto& moves) {
            const Vertex v = surface.at_index<1>(i);
            if (v && active[i] != 0 && guard.kind(v) != edit::VertexKind::corner)
                moves.push_back({v, surface.position(v) + step_of(v)});
        }));
}

bool in_flat_patch(const Surface& surface, Vertex v) {
    return surface[any_triangle(surface, v)].flat;
}

Vec3 blended_normal(const Surface& surface, Triangle t, double k) {
    const Vec3 own = unit_normal(surface.points(t));
    Vec3 sum;
    for (const Edge e : surface.faces(t)) {
        const auto [a, b] = two_triangles(surface, e);
        const Vec3 other = is_curve(surface, e) ? own : unit_normal(surface.points(a == t ? b : a));
        sum += std::exp(k * (dot(own, other) - 1)) * other;
    }
    return normalized(sum);
}

}  // namespace

void smooth(edit::Guard& guard, const std::vector<char>& active, const SmoothOptions& options,
            Progress& progress) {
    const Surface& surface = guard.surface();
    for (int pass = 0; pass < options.passes; ++pass) {
        const std::vector<StructureTensor> tensors =
            structure_tensors(surface, active, options.rings);
        move_active(guard, active, [&](Vertex v) {
            if (guard.kind(v) == edit::VertexKind::curve) {
                const auto [a, b] = edit::curve_neighbours(surface, v);
                const Vec3 to_middle =
                    midpoint(surface.position(a), surface.position(b)) - surface.position(v);
                return curve_smoothing_step * edit::sliding_freedom(guard, v).allowed(to_middle);
            }
            const Vec3 step = step_to_bisectors(surface, v);
            return in_flat_patch(surface, v) ? edit::sliding_freedom(guard, v).allowed(step)
                                             : tensors[v.index()].damp(step);
        });
        edit::flip_edges(guard, active, options.preserve_ridges);
        progress.update((pass + 1.0) / options.passes);
    }
}

void normal_smooth(edit::Guard& guard, const std::vector<char>& active, double k) {
    const Surface& surface = guard.surface();
    std::vector<Vec3> normals(surface.index_bound<3>());
    parallel_for(normals.size(), [&](std::size_t i) {
        if (const Triangle t = surface.at_index<3>(i)) normals[i] = blended_normal(surface, t, k);
    });
    move_active(guard, active, [&](Vertex v) {
        Vec3 sum;
        if (guard.kind(v) != edit::VertexKind::patch || in_flat_patch(surface, v)) return sum;
        double total = 0;
        surface.for_each_coface<3>(v, [&](Triangle t) {
            const TrianglePoints p = surface.points(starting_at(surface.corners(t), v));
            const Vec3 axis = normalized(p[2] - p[1]);
            const Vec3 arm = (p[0] - p[1]) - dot(p[0] - p[1], axis) * axis;
            const Vec3 turned = normalized(cross(normals[t.index()], axis));
            if (turned != Vec3{}) sum += area(p) * (norm(arm) * turned - arm);
            total += area(p);
        });
        // All vertices move at once, so each goes half the way, or they would overshoot.
        return total > 0 ? sum / (2 * total) : sum;
    });
}

}  // namespace tomomesh::condition
