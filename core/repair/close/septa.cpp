#include "tomomesh/repair/close/septa.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/crossings.hpp"

namespace tomomesh::repair {
namespace {

// A gap between a septum and a wall is taken as a flaw of the drawing, and closed, if it is under
// h. That reach is clamped between these shares of the septum's width: no tracing by hand is
// accurate to the first, and anyone would see a gap above the second as an opening.
constexpr double always_closed = 0.02;
constexpr double never_closed = 0.05;

/// A skirt extends past the wall by this share of the reach, since the wall may bulge between the
/// rays.
constexpr double skirt_overshoot = 0.25;

using RimEdge = std::pair<std::uint32_t, std::uint32_t>;

struct SeptumRim {
    std::map<RimEdge, std::size_t> edges;  // directed rim edges, each with its triangle
    // For each rim point, the direction that is tangent to the sheet and leads away from it.
    std::map<std::uint32_t, Vec3> outwards;
    double width = 0;  // of the sheet
};

SeptumRim rim_of(const TriangleList& list, const std::vector<std::size_t>& triangles) {
    SeptumRim rim;
    double size = 0;
    for (const std::size_t i : triangles) {
        size += area(list.points_of(i));
        const TriangleIndices& t = list.triangles[i];
        for (std::size_t k = 0; k < 3; ++k) {
            if (rim.edges.erase({t[(k + 1) % 3], t[k]}) == 0) rim.edges[{t[k], t[(k + 1) % 3]}] = i;
        }
    }
    rim.width = std::sqrt(size);
    for (const auto& [edge, i] : rim.edges) {
        const Vec3 away = normalized(cross(list.points[edge.second] - list.points[edge.first],
                                           area_normal(list.points_of(i))));
        rim.outwards[edge.first] += away;
        rim.outwards[edge.second] += away;
    }
    for (auto& row : rim.outwards) row.second = normalized(row.second);
    return rim;
}

/// A ray from a place on a rim, away from its sheet.
struct RimRay {
    RimEdge edge;
    Vec3 start;
    Vec3 direction;
};

std::vector<RimRay> rays_along(const SeptumRim& rim, const std::vector<Vec3>& points,
                               double spacing) {
    constexpr double most_rays_per_edge = 1e3;  // bounds the work on a very long edge
    std::vector<RimRay> rays;
    for (const auto& row : rim.edges) {
        const auto [a, b] = row.first;
        const int steps = 1 + static_cast<int>(std::min(distance(points[a], points[b]) / spacing,
                                                        most_rays_per_edge));
        for (int step = 0; step < steps; ++step) {
            const double share = 1.0 * step / steps;
            rays.push_back(
                {row.first, points[a] + share * (points[b] - points[a]),
                 normalized((1 - share) * rim.outwards.at(a) + share * rim.outwards.at(b))});
        }
    }
    return rays;
}

class RimGapFinder {
public:
    explicit RimGapFinder(const Bodies& bodies)
        : bodies_(bodies), tree_(index_triangles(bodies.list.points, bodies.list.triangles)) {}

    /// The distance from each rim point to the wall ahead, for the points that have a wall within
    /// `reach`. The result is empty if a real opening remains anywhere along the rim.
    std::map<std::uint32_t, double> gaps(RegionId sheet, const SeptumRim& rim, double reach) const {
        std::map<std::uint32_t, double> found;
        std::set<RegionId> hosts;
        std::vector<RimRay> far;
        for (const RimRay& ray : rays_along(rim, bodies_.list.points, reach)) {
            if (ray.direction == Vec3{}) return {};
            const auto near = hits(ray, reach, [&](RegionId id) { return id != sheet; });
            if (near.empty()) {
                far.push_back(ray);
                continue;
            }
            const auto [gap, body] = *near.begin();
            if (bodies_[body].kind != BodyKind::sheet) hosts.insert(body);
            for (const std::uint32_t end : {ray.edge.first, ray.edge.second})
                found[end] = std::max(found[end], gap);
        }
        const auto is_inside = [&](const RimRay& ray) {
            const auto is_host = [&](RegionId id) { return hosts.contains(id); };
            return hits(ray, Box::infinity, is_host).size() % 2 == 1;
        };
        if (hosts.empty() || std::ranges::any_of(far, is_inside)) return {};
        return found;
    }

private:
    /// The bodies that a ray meets, by distance. A hit on an edge between two triangles counts
    /// once.
    template <class Wanted>
    std::map<double, RegionId> hits(const RimRay& ray, double reach, const Wanted& wanted) const {
        constexpr double rounding = 1e-9;  // of a triangle, so that no ray slips through an edge
        std::map<double, RegionId> found;
        tree_.cast(ray.start, ray.direction, reach, [&](std::uint32_t i) {
            const RegionId body = bodies_.list.walls[i].back;
            const TrianglePoints p = bodies_.list.points_of(i);
            const auto hit = wanted(body) ? hit_plane(ray.start, ray.direction, p) : std::nullopt;
            const double slack = rounding * bounds(p).diagonal();
            if (!hit || hit->margin < -rounding || hit->along < -slack || hit->along > reach)
                return;
            const auto next = found.lower_bound(hit->along - slack);
            if (next == found.end() || next->first > hit->along + slack) found[hit->along] = body;
        });
        return found;
    }

    const Bodies& bodies_;
    BoxTree tree_;
};

}  // namespace

void add_skirts(Bodies& bodies, double detail, const Legend& legend,
                std::vector<Finding>& findings) {
    TriangleList& list = bodies.list;
    std::map<RegionId, std::vector<std::size_t>> septa;
    for (std::size_t i = 0; i < list.size(); ++i) {
        if (bodies[list.walls[i].back].role == SheetRole::septum)
            septa[list.walls[i].back].push_back(i);
    }
    if (septa.empty()) return;
    const RimGapFinder finder(bodies);
    for (const auto& [id, triangles] : septa) {
        const SeptumRim rim = rim_of(list, triangles);
        const double reach =
            std::clamp(detail, always_closed * rim.width, never_closed * rim.width);
        if (reach == 0) continue;
        auto gaps = finder.gaps(id, rim, reach);
        if (gaps.empty()) continue;
        const auto [place, gap] =
            *std::ranges::max_element(gaps, {}, [](const auto& row) { return row.second; });
        findings.push_back(
            {"septum_extended",
             fmt::format("extended {} by up to {:.3g} to the wall that it stopped short of",
                         legend.region_name(bodies[id].object), gap),
             1, list.points[place], gap});
        BodyInfo info = bodies[id];
        info.role = SheetRole::skirt;
        const RegionId skirt = bodies.add(info);
        std::map<std::uint32_t, std::uint32_t> outer_rim;
        for (const auto& [i, away] : rim.outwards)
            outer_rim[i] =
                list.add_point(list.points[i] + (gaps[i] + skirt_overshoot * reach) * away);
        for (const auto& [edge, triangle] : rim.edges) {
            const auto [a, b] = edge;
            const Wall wall{outside, skirt, list.walls[triangle].marker};
            list.add({b, a, outer_rim[a]}, wall);
            list.add({b, outer_rim[a], outer_rim[b]}, wall);
        }
    }
}

}  // namespace tomomesh::repair
