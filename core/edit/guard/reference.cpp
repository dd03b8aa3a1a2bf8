#include "tomomesh/edit/guard/reference.hpp"

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::edit {

Reference::Reference(const Surface& surface, BoxTree tree)
    : points_(surface.index_bound<1>(), Vec3{Box::infinity, 0, 0}),
      triangles_(surface.index_bound<3>()),
      neighbours_(surface.index_bound<3>()),
      walls_(surface.index_bound<3>()),
      tree_(std::move(tree)) {
    for (const Vertex v : surface.all<1>()) points_[v.index()] = surface.position(v);
    for (const Triangle t : surface.all<3>()) {
        const Corners c = surface.corners(t);
        triangles_[t.index()] = {c[0].index(), c[1].index(), c[2].index()};
        neighbours_[t.index()].fill(t.index());
        walls_[t.index()] = surface.wall(t);
    }
    std::vector<Box> boxes;
    for (const Edge e : surface.all<2>()) {
        if (!is_curve(surface, e)) {
            const auto [t, u] = two_triangles(surface, e);
            for (const auto& [from, to] : {std::pair{t, u}, std::pair{u, t}}) {
                const TriangleIndices& c = triangles_[from.index()];
                const std::uint32_t apex = opposite(surface, from, e).index();
                neighbours_[from.index()][c[0] == apex ? 0 : (c[1] == apex ? 1 : 2)] = to.index();
            }
            continue;
        }
        const auto [a, b] = surface.vertices(e);
        segments_.push_back({a.index(), b.index()});
        boxes.push_back(bounds(surface.points(Corners{a, b, b})));
    }
    segment_tree_ = BoxTree(boxes);
}

Reference::Foot Reference::walk(const Vec3& p, std::uint32_t start) const {
    constexpr int most_steps = 16;  // this many take about as long as a search of the tree
    std::uint32_t at = start;
    std::uint32_t last = at;
    for (int step = 0;; ++step) {
        const TrianglePoints t = points_of(at);
        const Vec3 u = t[1] - t[0];
        const Vec3 v = t[2] - t[0];
        const Vec3 n = cross(u, v);
        const Vec3 moment = cross(p - t[0], n);
        const double whole = squared_norm(n);
        const double second = -dot(moment, v);
        const double third = dot(moment, u);
        const std::array weights{whole - second - third, second, third};
        const auto least = std::ranges::min_element(weights);
        const std::uint32_t next =
            neighbours_[at][static_cast<std::size_t>(least - weights.begin())];
        // If the walk would turn back, the point lies over the ridge between the two triangles.
        const bool arrived = *least > 0 || (next == last && next != at);
        if (arrived || next == at || step == most_steps)
            return {closest_on_triangle(p, t), at, arrived};
        last = std::exchange(at, next);
    }
}

std::optional<Reference::Foot> Reference::nearest(const Vec3& p, std::uint32_t start,
                                                  const Wall& wall, const Vec3& normal,
                                                  double reach) const {
    constexpr double same_way_cosine = 0.866;  // 30 degrees, less than the turn at a voxel step
    std::optional<Foot> best;
    double limit = reach * reach;
    if (const Foot foot = walk(p, start);
        walls_[foot.triangle] == wall && squared_norm(foot.point - p) < limit) {
        const Vec3 own = area_normal(points_of(foot.triangle));
        const double facing = dot(own, normal);
        if (foot.arrived &&
            facing > same_way_cosine * std::sqrt(squared_norm(own) * squared_norm(normal)))
            return foot;
        if (facing >= 0) std::tie(best, limit) = std::pair{foot, squared_norm(foot.point - p)};
    }
    tree_.search(p, limit, [&](std::uint32_t t) {
        const TrianglePoints corners = points_of(t);
        const Vec3 q = closest_on_triangle(p, corners);
        const double away = squared_norm(q - p);
        if (away >= limit || walls_[t] != wall || dot(area_normal(corners), normal) < 0) return;
        limit = away;
        best = {q, t};
    });
    return best;
}

std::optional<Vec3> Reference::nearest_on_curve(const Vec3& p, double reach) const {
    std::optional<Vec3> best;
    double limit = reach * reach;
    segment_tree_.search(p, limit, [&](std::uint32_t s) {
        const Vec3 q = closest_on_segment(p, points_[segments_[s][0]], points_[segments_[s][1]]);
        if (squared_norm(q - p) >= limit) return;
        limit = squared_norm(q - p);
        best = q;
    });
    return best;
}

bool Reference::is_within(const Vec3& p, std::uint32_t start, double reach) const {
    double limit = reach * reach;
    if (squared_distance(p, points_of(start)) <= limit ||
        squared_norm(walk(p, start).point - p) <= limit)
        return true;
    tree_.search(p, limit, [&](std::uint32_t t) {
        if (squared_distance(p, points_of(t)) <= limit) limit = -1;
    });
    return limit < 0;
}

}  // namespace tomomesh::edit
