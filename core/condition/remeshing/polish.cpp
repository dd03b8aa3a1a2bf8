#include "tomomesh/condition/remeshing/polish.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/edit/freedom.hpp"
#include "tomomesh/edit/shape.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {
namespace {

/// In degrees: about the best smallest angle that Delaunay refinement reaches in the plane.
constexpr double wanted_angle = 33;

/// The sine of 30 degrees. For a triangle with a smaller angle, polishing may also flip an edge
/// that sharpens a bend, move a vertex off its patch or curve, and split an edge.
constexpr double bad_sine = 0.5;

/// Each of the first passes allows costlier edits than the one before. Splits add vertices, so only
/// every third pass makes them, and the two passes after it improve the new triangles.
constexpr int polish_passes = 9;
constexpr int passes_per_split = 3;

/// The first `passes_for_all` passes treat every triangle below `wanted_angle`. Later passes accept
/// a triangle that is just short of that aim, and treat only those below `bad_angle` degrees.
constexpr int passes_for_all = 2;
constexpr double bad_angle = 30.5;

// The search for a vertex's position stops once its worst angle reaches `good_sine` (38 degrees).
// The steps and the furthest move are multiples of the mean length of the vertex's edges.
constexpr double good_sine = 0.62;
constexpr double first_compass_step = 0.15;
constexpr double last_compass_step = 0.01;
constexpr double furthest_move = 0.6;
constexpr int most_compass_steps = 12;

/// If the guard refuses a whole move, these fractions of the move are tried in turn.
constexpr std::array<double, 2> shorter_moves{0.5, 0.2};

// An edit must raise the sine of the worst angle by this factor. Edits that change the surface more
// must gain more.
constexpr double move_gain = 1.01;
constexpr double collapse_gain = 1.02;
constexpr double bending_flip_gain = 1.05;

/// An edge shorter than this multiple of the tolerance is not split. Otherwise splitting would go
/// on for ever at a sharp corner.
constexpr double shortest_split = 0.05;

class Polisher {
public:
    Polisher(edit::Guard& guard, Resampler& resampler)
        : guard_(guard), surface_(guard.surface()), resampler_(resampler) {}

    /// A higher effort allows costlier edits, and more change of shape.
    void improve(const Corners& c, int effort) {
        if (!is_poor(c)) return;
        const Triangle t = surface_.find(c);
        for (const Edge e : surface_.faces(t)) {
            if (edit::flip_if_better(guard_, e)) return;
        }
        for (const Vertex v : c) optimise(v, edit::sliding_freedom(guard_, v));
        if (effort == 0 || !is_poor(c)) return;
        if (collapse(c) || flip_anyway(t)) return;
        if (effort == 1 || min_angle_sine(surface_.points(c)) > bad_sine) return;
        for (const Vertex v : c) optimise(v, edit::widest_freedom(surface_, v));
        if (effort % passes_per_split == 0 && min_angle_sine(surface_.points(c)) < bad_sine)
            split(t);
    }

private:
    bool is_poor(const Corners& c) const {
        return std::ranges::all_of(c, [&](Vertex v) { return surface_.contains(v); }) &&
               surface_.find(c) && min_angle(surface_.points(c)) < wanted_angle;
    }

    double shape_at(const Vec3& p) const {
        double worst = 1;
        for (const auto& [a, b, normal] : fan_) {
            worst = std::min(
                worst, dot(area_normal({p, a, b}), normal) < 0 ? -1 : min_angle_sine({p, a, b}));
        }
        return worst;
    }

    /// Moves a vertex to where its worst triangle is best, by a compass search.
    void optimise(Vertex v, const edit::Freedom& freedom) {
        if (freedom.count == 0 || guard_.is_frozen(v)) return;
        const Vec3 start = surface_.position(v);
        fan_.clear();
        double size = 0;
        surface_.for_each_coface<3>(v, [&](Triangle t) {
            const TrianglePoints p = surface_.points(starting_at(surface_.vertices(t), v));
            fan_.push_back({p[1], p[2], min_angle_sine(p) > sliver_sine ? area_normal(p) : Vec3{}});
            size += distance(p[1], start);
        });
        size /= static_cast<double>(fan_.size());
        const double before = shape_at(start);
        Vec3 best = start;
        double best_shape = before;
        double step = first_compass_step * size;
        for (int round = 0; round < most_compass_steps && best_shape < good_sine; ++round) {
            const Vec3 centre = best;
            const auto try_direction = [&](const Vec3& direction) {
                for (const Vec3& p : {centre + step * direction, centre - step * direction}) {
                    const double shape = shape_at(p);
                    if (shape > best_shape && distance(p, start) < furthest_move * size)
                        std::tie(best, best_shape) = std::pair{p, shape};
                }
            };
            for (std::size_t i = 0; i < freedom.count; ++i) {
                try_direction(freedom.axes[i]);
                for (std::size_t j = 0; j < i; ++j) {
                    try_direction(normalized(freedom.axes[i] + freedom.axes[j]));
                    try_direction(normalized(freedom.axes[i] - freedom.axes[j]));
                }
            }
            if (best == centre) step /= 2;
            if (step < last_compass_step * size) break;
        }
        if (best_shape < move_gain * before || guard_.move(v, best)) return;
        for (const double share : shorter_moves) {
            const Vec3 p = start + share * (best - start);
            if (shape_at(p) > before && guard_.move(v, p)) return;
        }
    }

    bool collapse(const Corners& c) {
        struct Option {
            double shape;
            Vertex gone;
            Vertex kept;
            Vec3 to;
        };
        std::vector<Option> options;
        const double own = min_angle_sine(surface_.points(c));
        for (const Vertex gone : c) {
            for (const Vertex kept : c) {
                if (gone == kept || !guard_.may_collapse(gone, kept)) continue;
                const Vec3& end = surface_.position(kept);
                options.push_back(
                    {edit::shape_after_collapse(surface_, gone, kept, end), gone, kept, end});
                if (guard_.kind(gone) != guard_.kind(kept) || kept < gone) continue;
                const Vec3 middle = midpoint(end, surface_.position(gone));
                options.push_back(
                    {std::min(edit::shape_after_collapse(surface_, gone, kept, middle),
                              edit::shape_after_collapse(surface_, kept, gone, middle)),
                     gone, kept, middle});
            }
        }
        std::ranges::stable_sort(options, std::greater<>(), &Option::shape);
        return std::ranges::any_of(options, [&](const Option& o) {
            return o.shape > collapse_gain * own && guard_.collapse(o.gone, o.kept, o.to);
        });
    }

    /// For a bad triangle, a flip that raises the angle is worth a sharper bend.
    bool flip_anyway(Triangle t) {
        const double own = min_angle_sine(surface_.points(t));
        const auto raises_angle = [&](Edge e) {
            const auto pair = two_triangles(surface_, e);
            if (!pair[0]) return false;
            const Vertex c = opposite(surface_, pair[0], e);
            const Vertex d = opposite(surface_, pair[1], e);
            return std::ranges::all_of(surface_.vertices(e), [&](Vertex v) {
                return min_angle_sine(surface_.points(Corners{v, c, d})) > bending_flip_gain * own;
            });
        };
        return own < bad_sine &&
               std::ranges::any_of(
                   surface_.faces(t), [&](Edge e) { return raises_angle(e) && guard_.flip(e); });
    }

    /// Splits the triangle's longest edge. Does nothing if the smallest angle lies between two
    /// curves, since no split can widen such an angle.
    void split(Triangle t) {
        auto edges = surface_.faces(t);
        std::ranges::sort(edges, {}, [&](Edge e) { return surface_.length(e); });
        if (is_curve(surface_, edges[1]) && is_curve(surface_, edges[2])) return;
        if (surface_.length(edges[2]) < shortest_split * guard_.tolerance(surface_.vertices(t)[0]))
            return;
        const Vertex added = resampler_.split(edges[2]);
        if (!added) return;
        std::vector<Edge> link;
        surface_.for_each_coface<3>(
            added, [&](Triangle u) { link.push_back(surface_.down(u, std::array{added})); });
        for (const Edge e : link) edit::flip_if_better(guard_, e);
        optimise(added, edit::sliding_freedom(guard_, added));
    }

    edit::Guard& guard_;
    const Surface& surface_;
    Resampler& resampler_;
    std::vector<std::array<Vec3, 3>> fan_;  // the far corners and the old normal of each triangle
};

}  // namespace

std::vector<Corners> poor_triangles(const edit::Guard& guard, const std::vector<char>& active,
                                    double angle) {
    const Surface& surface = guard.surface();
    constexpr std::size_t triangles_per_task = 4096;  // each takes little time
    const double limit = std::sin(radians(angle));
    auto found = parallel_collect<std::pair<double, Corners>>(
        surface.index_bound<3>(),
        [&](std::size_t i, auto& list) {
            const Triangle t = surface.at_index<3>(i);
            if (!t) return;
            const Corners c = surface.vertices(t);
            if (std::ranges::none_of(c, [&](Vertex v) { return active[v.index()] != 0; })) return;
            const double sine = min_angle_sine(surface.points(c));
            if (sine < limit &&
                std::ranges::none_of(c, [&](Vertex v) { return guard.state(v).is_pending; }))
                list.emplace_back(sine, c);
        },
        triangles_per_task);
    std::ranges::sort(found);
    std::vector<Corners> triangles;
    triangles.reserve(found.size());
    for (const auto& entry : found) triangles.push_back(entry.second);
    return triangles;
}

void polish(edit::Guard& guard, Resampler& resampler, const std::vector<char>& active) {
    Polisher polisher(guard, resampler);
    for (int effort = 0; effort < polish_passes; ++effort) {
        const auto poor =
            poor_triangles(guard, active, effort < passes_for_all ? wanted_angle : bad_angle);
        if (poor.empty()) return;
        for (const Corners& c : poor) polisher.improve(c, effort);
    }
}

}  // namespace tomomesh::condition
