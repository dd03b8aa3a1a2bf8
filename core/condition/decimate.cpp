#include "tomomesh/condition/decimate.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/edit/freedom.hpp"
#include "tomomesh/edit/shape.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {
namespace {

/// This share of a quadric's trace is added to its diagonal. Without it the quadric is singular on
/// a plane or a cylinder, and its minimum could slide far along the surface.
constexpr double quadric_regularization = 2e-3;

/// A collapse also costs this factor times the quadric's trace times the edge's squared length. The
/// extra cost keeps the triangles even where the surface is plane.
constexpr double length_cost = 1e-4;

/// The sine of 6 degrees. A collapse leaves no smaller angle, unless a triangle at either end of
/// the edge was already as poor.
constexpr double least_decimated_shape = 0.1;

// A sweep tries only the cheapest share of the edges, which approximates the order of a priority
// queue. The share grows whenever a sweep removes less than one triangle per `slow_sweep_ratio`
// edges. Decimation ends when a sweep removes nothing and the share has reached `last_sweep_share`,
// by which time all edges have been tried.
constexpr double first_sweep_share = 0.2;
constexpr double sweep_share_growth = 1.5;
constexpr double last_sweep_share = 2;
constexpr std::size_t slow_sweep_ratio = 20;

/// A weighted sum of squared distances to planes, as a function of the step away from one vertex.
/// Each quadric has its own vertex as its origin, so large coordinates cost no precision.
struct Quadric {
    std::array<Vec3, 3> rows{};
    Vec3 linear;
    double constant = 0;

    Vec3 times(const Vec3& p) const { return {dot(rows[0], p), dot(rows[1], p), dot(rows[2], p)}; }
    double at(const Vec3& p) const { return dot(p, times(p) + 2 * linear) + constant; }
    double weight() const { return rows[0].x + rows[1].y + rows[2].z; }

    void add_plane(const Vec3& normal, double weight) {
        for (std::size_t i = 0; i < 3; ++i) rows[i] += weight * normal[i] * normal;
    }

    /// The same quadric, with its origin moved by `step`.
    Quadric about(const Vec3& step) const { return {rows, linear + times(step), at(step)}; }

    Quadric operator+(const Quadric& q) const {
        return {{rows[0] + q.rows[0], rows[1] + q.rows[1], rows[2] + q.rows[2]},
                linear + q.linear,
                constant + q.constant};
    }

    /// The step to the minimum. In directions in which the quadric is nearly constant, the step is
    /// kept short.
    Vec3 minimum() const {
        const double shift = quadric_regularization * weight();
        const Vec3 a = rows[0] + Vec3{shift, 0, 0};
        const Vec3 b = rows[1] + Vec3{0, shift, 0};
        const Vec3 c = rows[2] + Vec3{0, 0, shift};
        const double determinant = dot(a, cross(b, c));
        return determinant > 0 ? Vec3{dot(linear, cross(b, c)), dot(linear, cross(c, a)),
                                      dot(linear, cross(a, b))} /
                                     -determinant
                               : Vec3{};
    }
};

Quadric quadric_at(const Surface& surface, Vertex v) {
    Quadric quadric;
    for (const Edge e : surface.cofaces(v)) {
        const Vec3 along = surface.position(other_end(surface, e, v)) - surface.position(v);
        for (const Triangle t : surface.cofaces(e)) {
            const TrianglePoints p = surface.points(t);
            quadric.add_plane(unit_normal(p), area(p));
            if (is_curve(surface, e))
                quadric.add_plane(normalized(cross(area_normal(p), along)), squared_norm(along));
        }
    }
    return quadric;
}

struct Collapse {
    double cost;
    Vertex gone;
    Vertex kept;
    Vec3 to;
};

class Decimation {
public:
    Decimation(edit::Guard& guard, const std::vector<char>& active)
        : guard_(guard),
          surface_(guard.surface()),
          active_(active),
          quadrics_(active.size()),
          locked_until_(active.size()) {
        parallel_for(quadrics_.size(), [&](std::size_t i) {
            if (const Vertex v = surface_.at_index<1>(i)) quadrics_[i] = quadric_at(surface_, v);
        });
    }

    /// Makes the cheapest collapses that share no vertex. Returns whether to sweep again.
    bool sweep(std::size_t triangles) {
        ++sweep_;
        std::vector<Collapse> all =
            parallel_collect<Collapse>(surface_.index_bound<2>(), [&](std::size_t i, auto& found) {
                if (const Edge e = surface_.at_index<2>(i)) plan(e, found);
            });
        const auto cheap =
            all.begin() +
            static_cast<std::ptrdiff_t>(static_cast<double>(all.size()) * std::min(1.0, share_));
        const auto key = [](const Collapse& c) { return std::tuple(c.cost, c.gone, c.kept); };
        std::ranges::nth_element(all, cheap, {}, key);
        std::ranges::sort(all.begin(), cheap, {}, key);
        const std::size_t before = surface_.size<3>();
        for (auto c = all.begin(); c != cheap && surface_.size<3>() > triangles; ++c) make(*c);
        const std::size_t gain = before - surface_.size<3>();
        if (slow_sweep_ratio * gain < all.size()) share_ *= sweep_share_growth;
        if (gain > 0) guard_.rebuild_index();
        return gain > 0 || share_ < last_sweep_share;
    }

private:
    void plan(Edge e, std::vector<Collapse>& found) const {
        auto [gone, kept] = surface_.vertices(e);
        if (guard_.kind(gone) > guard_.kind(kept)) std::swap(gone, kept);
        if (active_[gone.index()] == 0 || active_[kept.index()] == 0 ||
            guard_.kind(gone) == edit::VertexKind::corner)
            return;
        if (guard_.kind(gone) == edit::VertexKind::curve && !is_curve(surface_, e)) return;
        const Vec3& a = surface_.position(gone);
        const Vec3& b = surface_.position(kept);
        const bool alike = guard_.kind(gone) == guard_.kind(kept);
        Vec3 to = alike ? midpoint(a, b) : b;
        const Quadric sum =
            quadrics_[gone.index()].about(to - a) + quadrics_[kept.index()].about(to - b);
        Vec3 step = alike ? sum.minimum() : Vec3{};
        if (guard_.kind(gone) == edit::VertexKind::curve ||
            surface_[surface_.cofaces(e).front()].flat) {
            step = edit::widest_freedom(surface_, kept).allowed(step);
        }
        // The cost is an area times a squared distance, so it is divided by the fourth power of the
        // connected piece's median edge. Otherwise a small body would be decimated completely
        // before a large body lost anything.
        const double cost = sum.at(step) + length_cost * sum.weight() * squared_norm(a - b);
        const double squared = guard_.scales().at(kept).edge * guard_.scales().at(kept).edge;
        found.push_back({squared > 0 ? cost / squared / squared : 0, gone, kept, to + step});
    }

    void make(const Collapse& c) {
        if (locked_until_[c.gone.index()] > sweep_ || locked_until_[c.kept.index()] > sweep_)
            return;
        const Vec3 a = surface_.position(c.gone);
        const Vec3 b = surface_.position(c.kept);
        const double shape = std::min(edit::shape_after_collapse(surface_, c.gone, c.kept, c.to),
                                      edit::shape_after_collapse(surface_, c.kept, c.gone, c.to));
        if (shape < least_decimated_shape && shape < std::min(edit::worst_shape(surface_, c.gone),
                                                              edit::worst_shape(surface_, c.kept)))
            return;
        if (!guard_.collapse(c.gone, c.kept, c.to)) return;
        quadrics_[c.kept.index()] =
            quadrics_[c.gone.index()].about(c.to - a) + quadrics_[c.kept.index()].about(c.to - b);
        locked_until_[c.gone.index()] = locked_until_[c.kept.index()] = sweep_ + 1;
    }

    edit::Guard& guard_;
    const Surface& surface_;
    const std::vector<char>& active_;
    std::vector<Quadric> quadrics_;
    std::vector<int> locked_until_;
    int sweep_ = 0;
    double share_ = first_sweep_share;
};

}  // namespace

void decimate(edit::Guard& guard, const std::vector<char>& active, std::size_t triangles,
              Progress& progress) {
    const Surface& surface = guard.surface();
    const auto left = [&] {
        return static_cast<double>(surface.size<3>()) - static_cast<double>(triangles);
    };
    const double at_first = left();
    Decimation decimation(guard, active);
    while (left() > 0) {
        const bool is_worth_another_sweep = decimation.sweep(triangles);
        if (!is_worth_another_sweep) break;
        progress.update(1 - left() / at_first);
    }
}

}  // namespace tomomesh::condition
