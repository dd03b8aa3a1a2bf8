#include "tomomesh/edit/shape.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::edit {
namespace {

/// A flip must raise the smallest angle by this factor, so that rounding cannot undo it.
constexpr double least_flip_gain = 1.001;

// A bend is measured by the cosine of the angle between two triangles' normals. A flip may leave a
// bend of up to 60 degrees (`allowed_bend`), or a bend whose cosine is up to `added_bend` lower
// than before. A bend of over 30 degrees (`ridge_bend`) is a ridge.
constexpr double allowed_bend = 0.5;
constexpr double added_bend = 0.2;
constexpr double ridge_bend = 0.866;

/// The sine of 12 degrees. A triangle with a smaller angle has an unreliable normal, which may turn
/// any way in a collapse.
constexpr double reliable_normal_sine = 0.2;

/// A reliable normal may turn by 60 degrees in a collapse, well short of folding over. This is the
/// squared secant of that angle.
constexpr double most_turn_squared_secant = 4;

bool flip_is_better(const Surface& surface, Edge e, bool preserve_ridges) {
    const auto [t, u] = two_triangles(surface, e);
    if (!t) return false;
    const auto ends = surface.vertices(e);
    const Vec3& a = surface.position(ends[0]);
    const Vec3& b = surface.position(ends[1]);
    const Vec3& c = surface.position(opposite(surface, t, e));
    const Vec3& d = surface.position(opposite(surface, u, e));
    // If both angles opposite an edge are acute, the edge is better than the other diagonal.
    if (dot(a - c, b - c) > 0 && dot(a - d, b - d) > 0) return false;
    const double before = std::min(min_angle_sine({a, b, c}), min_angle_sine({b, a, d}));
    const double after = std::min(min_angle_sine({a, d, c}), min_angle_sine({d, b, c}));
    if (after <= least_flip_gain * before) return false;
    const double bend_before = dot(unit_normal({a, b, c}), unit_normal({b, a, d}));
    const double bend_after = dot(unit_normal({a, d, c}), unit_normal({d, b, c}));
    if (preserve_ridges && bend_before < ridge_bend) return false;
    return bend_after > std::min(allowed_bend, bend_before - added_bend) && !is_curve(surface, e);
}

}  // namespace

double worst_shape(const Surface& surface, Vertex v) {
    double worst = 1;
    surface.for_each_coface<3>(
        v, [&](Triangle t) { worst = std::min(worst, min_angle_sine(surface.points(t))); });
    return worst;
}

double shape_after_collapse(const Surface& surface, Vertex gone, Vertex partner, const Vec3& to) {
    double worst = 1;
    surface.for_each_coface<3>(gone, [&](Triangle t) {
        const Corners c = starting_at(surface.vertices(t), gone);
        if (c[1] == partner || c[2] == partner) return;
        const TrianglePoints before = surface.points(c);
        const TrianglePoints after{to, before[1], before[2]};
        const Vec3 n = area_normal(before);
        const Vec3 m = area_normal(after);
        const double along = dot(n, m);
        const bool turns = along <= 0 || most_turn_squared_secant * along * along <
                                             squared_norm(n) * squared_norm(m);
        worst = std::min(worst, turns && min_angle_sine(before) > reliable_normal_sine
                                    ? -1
                                    : min_angle_sine(after));
    });
    return worst;
}

bool flip_if_better(Guard& guard, Edge e, bool preserve_ridges) {
    return flip_is_better(guard.surface(), e, preserve_ridges) && guard.flip(e);
}

std::size_t flip_edges(Guard& guard, const std::vector<char>& active, bool preserve_ridges) {
    const Surface& surface = guard.surface();
    constexpr std::size_t triangles_per_task = 2048;  // each takes little time
    using Ends = std::array<Vertex, 2>;
    // Only an edge opposite an angle that is not acute can be worse than the other diagonal.
    const auto add_candidate = [&](std::size_t i, std::vector<Ends>& found) {
        const Triangle t = surface.at_index<3>(i);
        if (!t) return;
        const Corners c = surface.vertices(t);
        if (active[c[0].index()] + active[c[1].index()] + active[c[2].index()] < 2) return;
        const TrianglePoints p = surface.points(c);
        for (std::size_t k = 0; k < 3; ++k) {
            if (dot(p[(k + 1) % 3] - p[k], p[(k + 2) % 3] - p[k]) > 0) continue;
            const Edge e = surface.faces(t)[k];
            const Ends ends = surface.vertices(e);
            if (active[ends[0].index()] != 0 && active[ends[1].index()] != 0 &&
                flip_is_better(surface, e, preserve_ridges))
                found.push_back(ends);
        }
    };
    std::size_t flips = 0;
    for (const Ends& ends :
         parallel_collect<Ends>(surface.index_bound<3>(), add_candidate, triangles_per_task)) {
        const Edge e = surface.find(ends);
        if (e && flip_if_better(guard, e, preserve_ridges)) ++flips;
    }
    return flips;
}

}  // namespace tomomesh::edit
