#include "tomomesh/repair/cut/snap.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "tomomesh/geometry/search/prism.hpp"

namespace tomomesh::repair {
namespace {

struct SnapPoint {
    std::set<Wall> walls;
    std::array<bool, 3> fixed{};  // the point lies in a plane at right angles to this axis
    std::uint32_t target = 0;

    std::size_t rank() const {
        // A plane counts for more than the number of walls at any usual corner.
        constexpr std::size_t plane_weight = 10;
        return walls.size() +
               plane_weight * static_cast<std::size_t>(std::ranges::count(fixed, true));
    }
};

/// Finds pairs of triangles that are folded flat onto each other at a cut edge, and returns the
/// smaller of each pair. In a tilted plane, rounding keeps such triangles from crossing exactly, so
/// the next round would notice them only if all their corners were the same.
std::set<std::size_t> folded_flat(const TriangleList& list, const std::vector<double>& reach) {
    constexpr double flat_fold_cosine = 1 - 1e-8;  // 0.01 degrees: the rounding of a thin triangle
    std::multimap<std::pair<std::uint32_t, std::uint32_t>, std::size_t> at_edge;
    std::set<std::size_t> folded;
    const auto facet = [&](std::size_t i) { return Facet{list.triangles[i], list.points_of(i)}; };
    for (std::size_t i = 0; i < list.size(); ++i) {
        const TriangleIndices& t = list.triangles[i];
        for (std::size_t k = 0; k < 3; ++k) {
            if (reach[t[k]] == 0 || reach[t[(k + 1) % 3]] == 0) continue;
            const std::pair<std::uint32_t, std::uint32_t> edge = std::minmax(t[k], t[(k + 1) % 3]);
            for (auto [other, end] = at_edge.equal_range(edge); other != end; ++other) {
                const Facet a = facet(i);
                const Facet b = facet(other->second);
                if (wedge_cosine(a, b) > flat_fold_cosine && !b.has(t[(k + 2) % 3]))
                    folded.insert(area(a.points) < area(b.points) ? i : other->second);
            }
            at_edge.emplace(edge, i);
        }
    }
    return folded;
}

}  // namespace

Finding snap_short_edges(TriangleList& list, const std::vector<double>& reach,
                         double plane_tolerance) {
    std::map<std::uint32_t, SnapPoint> points;
    std::vector<std::tuple<double, std::uint32_t, std::uint32_t>> edges;
    for (const TriangleIndices& t : list.triangles) {
        for (std::size_t k = 0; k < 3; ++k) {
            const std::uint32_t a = t[k];
            const std::uint32_t b = t[(k + 1) % 3];
            if (reach[a] == 0 || reach[b] == 0) continue;
            const double length = distance(list.points[a], list.points[b]);
            if (length > std::max(reach[a], reach[b])) continue;
            edges.emplace_back(length, a, b);
            points[a].target = a;
            points[b].target = b;
        }
    }
    for (std::size_t i = 0; i < list.size(); ++i) {
        for (const std::uint32_t id : list.triangles[i]) {
            if (reach[id] == 0 || !points.contains(id)) continue;
            SnapPoint& point = points[id];
            point.walls.insert(std::min(list.walls[i], list.walls[i].turned()));
            const Vec3 size = bounds(list.points_of(i)).size();
            for (std::size_t axis = 0; axis < 3; ++axis) {
                if (size[axis] == 0 && norm(size) > plane_tolerance) point.fixed[axis] = true;
            }
        }
    }
    const auto root = [&](std::uint32_t id) {
        while (points[id].target != id) id = points[id].target;
        return id;
    };
    const auto may_move = [&](std::uint32_t from, std::uint32_t to) {
        const Vec3 step = list.points[to] - list.points[from];
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (points[from].fixed[axis] && step[axis] != 0 && norm(step) > plane_tolerance)
                return false;
        }
        return norm(step) <= std::max(reach[from], reach[to]);
    };

    std::ranges::sort(edges);
    for (const auto& [length, first, second] : edges) {
        std::uint32_t from = root(first);
        std::uint32_t to = root(second);
        if (std::pair(points[from].rank(), to) > std::pair(points[to].rank(), from))
            std::swap(from, to);
        if (from != to && may_move(from, to)) points[from].target = to;
    }

    Finding finding{.kind = "points_merged", .count = 0};
    for (const auto& [id, point] : points) {
        if (point.target == id) continue;
        const double moved = distance(list.points[id], list.points[root(id)]);
        if (finding.count++ == 0 || moved > finding.distance)
            std::tie(finding.position, finding.distance) = std::pair{list.points[id], moved};
    }
    for (TriangleIndices& t : list.triangles) {
        for (std::uint32_t& id : t) {
            if (reach[id] != 0 && points.contains(id)) id = root(id);
        }
    }
    finding.message =
        fmt::format("merged {} points, corners among them, with close neighbours along the cuts",
                    finding.count);
    return finding;
}

void remove_flat_triangles(TriangleList& list, const std::vector<double>& reach, double height) {
    constexpr int most_passes = 4;  // splits make new flat triangles, and need not come to an end
    for (int pass = 0; pass < most_passes; ++pass) {
        std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> splits;
        const std::set<std::size_t> folded = folded_flat(list, reach);
        for (std::size_t i = 0; i < list.size(); ++i) {
            const TriangleIndices& t = list.triangles[i];
            if (reach[t[0]] == 0 || reach[t[1]] == 0 || reach[t[2]] == 0) continue;
            for (std::size_t k = 0; k < 3; ++k) {
                const double lowest = folded.contains(i) ? std::max(height, reach[t[k]]) : height;
                const Vec3 to_a = list.points[t[(k + 1) % 3]] - list.points[t[k]];
                const Vec3 to_b = list.points[t[(k + 2) % 3]] - list.points[t[k]];
                if (dot(to_a, to_b) < 0 &&
                    norm(cross(to_a, to_b)) < lowest * distance(to_a, to_b)) {
                    splits.emplace(std::minmax(t[(k + 1) % 3], t[(k + 2) % 3]), t[k]);
                }
            }
        }
        if (splits.empty()) return;
        // Each edge is split only once in a pass, so that two splits cannot undo each other for
        // ever.
        const TriangleList old{
            {}, std::exchange(list.triangles, {}), std::exchange(list.walls, {})};
        for (std::size_t i = 0; i < old.size(); ++i) {
            std::vector<TriangleIndices> pieces{old.triangles[i]};
            for (std::size_t k = 0; k < 3; ++k) {
                const std::uint32_t a = old.triangles[i][k];
                const std::uint32_t b = old.triangles[i][(k + 1) % 3];
                const auto split = reach[a] != 0 ? splits.find(std::minmax(a, b)) : splits.end();
                if (split == splits.end()) continue;
                const auto holder = std::ranges::find_if(pieces, [&](const TriangleIndices& t) {
                    return (t[0] == a && t[1] == b) || (t[1] == a && t[2] == b) ||
                           (t[2] == a && t[0] == b);
                });
                while ((*holder)[0] != a || (*holder)[1] != b)
                    std::ranges::rotate(*holder, holder->begin() + 1);
                const std::uint32_t c = (*holder)[2];
                *holder = {a, split->second, c};
                pieces.push_back({split->second, b, c});
            }
            for (const TriangleIndices& t : pieces) {
                if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0]) list.add(t, old.walls[i]);
            }
        }
    }
}

}  // namespace tomomesh::repair
