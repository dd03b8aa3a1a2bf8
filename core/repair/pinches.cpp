#include "tomomesh/repair/pinches.hpp"

#include <fmt/core.h>

#include <map>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/crossings.hpp"
#include "tomomesh/geometry/predicates.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/repair/cells.hpp"

namespace tomomesh {
namespace {

using Fan = std::vector<Triangle>;

class Pinches {
public:
    explicit Pinches(const Surface& surface)
        : surface_(surface), measures_(measure_regions(surface)) {}

    /// The triangles at an edge, in groups between which the roomiest repeated region lies.
    std::vector<Fan> groups_at(Edge e) const {
        if (surface_.cofaces(e).count() < 4)
            return {Fan(surface_.cofaces(e).begin(), surface_.cofaces(e).end())};
        const Fan order = radial_order(surface_, e, [&](const std::array<Vertex, 5>& v) {
            const auto p = [&](std::size_t i) { return surface_.position(v[i]); };
            return turns_before(p(0), p(1), p(2), p(3), p(4));
        });
        std::vector<RegionId> after;
        for (const Triangle t : order) {
            const Wall& wall = surface_.wall(t);
            if (wall.front == wall.back) return {order};
            after.push_back(runs_along(surface_, t, e) ? wall.front : wall.back);
        }
        const auto room = [&](RegionId id) {
            if (std::ranges::count(after, id) < 2) return -1.0;
            return id == outside ? Box::infinity : measures_.at(id).volume;
        };
        const auto parting = std::ranges::max_element(after, {}, room);
        if (room(*parting) < 0) return {order};
        std::vector<Fan> groups(1);
        for (std::size_t k = 1; k <= order.size(); ++k) {
            const std::size_t i =
                (static_cast<std::size_t>(parting - after.begin()) + k) % order.size();
            groups.back().push_back(order[i]);
            if (after[i] == *parting && k < order.size()) groups.emplace_back();
        }
        return groups;
    }

    std::vector<Fan> fans_at(Vertex v) const {
        const bool crowded = std::ranges::any_of(
            surface_.cofaces(v), [&](Edge e) { return surface_.cofaces(e).count() > 3; });
        if (!crowded && count_fans(surface_, v) < 2) return {};
        Fan star;
        surface_.for_each_coface<3>(v, [&](Triangle t) { star.push_back(t); });
        std::ranges::sort(star);
        const auto place = [&](Triangle t) {
            return static_cast<std::size_t>(std::ranges::lower_bound(star, t) - star.begin());
        };
        DisjointSets sets(star.size());
        for (const Edge e : surface_.cofaces(v)) {
            for (const Fan& group : groups_at(e)) {
                for (const Triangle t : group) sets.join(place(t), place(group[0]));
            }
        }
        std::uint32_t count = 0;
        const auto numbers = sets.numbers(count);
        std::vector<Fan> fans(count);
        for (std::size_t i = 0; i < star.size(); ++i) fans[numbers[i]].push_back(star[i]);
        return fans;
    }

private:
    const Surface& surface_;
    std::map<RegionId, RegionMeasure> measures_;
};

/// An edge whose sheets are joined round both of its ends can only part at a point in its middle.
void split_closed_pinches(Surface& surface) {
    std::vector<Edge> edges;
    const Pinches pinches(surface);
    for (const Edge e : surface.all<2>()) {
        if (surface.cofaces(e).count() < 4 || pinches.groups_at(e).size() < 2) continue;
        const bool sturdy = std::ranges::all_of(surface.cofaces(e), [&](Triangle t) {
            return min_angle_sine(surface.points(t)) > 1e-4;
        });
        if (sturdy && std::ranges::all_of(surface.vertices(e),
                                          [&](Vertex v) { return pinches.fans_at(v).size() < 2; }))
            edges.push_back(e);
    }
    for (const Edge e : edges) {
        const auto ends = surface.vertices(e);
        const Vertex middle =
            surface.add_vertex({midpoint(surface.position(ends[0]), surface.position(ends[1]))});
        for (const Triangle t : Fan(surface.cofaces(e).begin(), surface.cofaces(e).end())) {
            for (const Vertex end : ends) {
                Corners corners = surface.corners(t);
                std::ranges::replace(corners, end, middle);
                surface.add_triangle(corners, Wall(surface.wall(t)));
            }
        }
        surface.remove(e);
    }
}

/// Towards the middle of the fan, but not out of a plane at right angles to an axis.
Vec3 retreat(const Surface& surface, Vertex v, const Fan& fan, double reach) {
    Vec3 pull;
    double shortest = Box::infinity;
    for (const Triangle t : fan) {
        const TrianglePoints p = surface.points(starting_at(surface.vertices(t), v));
        pull += angle_between(p[1] - p[0], p[2] - p[0]) *
                normalized(normalized(p[1] - p[0]) + normalized(p[2] - p[0]));
        shortest = std::min({shortest, distance(p[0], p[1]), distance(p[0], p[2])});
    }
    return norm(pull) < 0.05 ? Vec3{} : std::min(reach, 0.3 * shortest) * normalized(pull);
}

struct Parting {
    Vertex vertex;
    std::vector<Fan> fans;
    double share = 1;  // of the full step; zero once it has been given up
};

std::vector<Parting> find_partings(const Surface& surface) {
    const Pinches pinches(surface);
    return parallel_collect<Parting>(surface.index_bound<1>(), [&](std::size_t i, auto& found) {
        const Vertex v = surface.at_index<1>(i);
        if (auto fans = v ? pinches.fans_at(v) : std::vector<Fan>{}; fans.size() > 1)
            found.push_back({v, std::move(fans)});
    });
}

}  // namespace

void separate_pinches(Surface& surface, double reach, std::vector<Finding>& findings,
                      const Progress& progress) {
    Surface work = surface;
    split_closed_pinches(work);
    work.compact();
    std::vector<Parting> partings = find_partings(work);
    if (partings.empty()) return;

    const TriangleList joined = flatten(work);
    for (int round = 0; round < 12; ++round) {
        TriangleList list = joined;
        std::map<std::uint32_t, Parting*> origins;
        for (Parting& parting : partings) {
            if (parting.share == 0) continue;
            for (const Fan& fan : parting.fans) {
                const std::uint32_t copy =
                    list.add_point(work.position(parting.vertex) +
                                   parting.share * retreat(work, parting.vertex, fan, reach));
                origins[copy] = &parting;
                for (const Triangle t : fan)
                    std::ranges::replace(list.triangles[t.index()], parting.vertex.index(), copy);
            }
        }
        std::map<Parting*, double> failed;
        const auto blame = [&](std::size_t triangle) {
            for (const std::uint32_t point : list.triangles[triangle]) {
                if (const auto origin = origins.find(point); origin != origins.end())
                    failed[origin->second] = origin->second->share;
            }
        };
        const auto pairs = crossing_pairs(list.points, list.triangles, progress);
        for (const auto& [a, b] : pairs) {
            blame(a);
            blame(b);
        }
        for (std::size_t i = 0; i < list.size(); ++i) {
            if (list.triangles[i] != joined.triangles[i] && is_degenerate(list.points_of(i)))
                blame(i);
        }
        for (const auto& [parting, share] : failed)
            parting->share = share > 0.1 && round < 4 ? share / 4 : 0;
        if (!failed.empty()) continue;
        if (!pairs.empty()) return;
        for (const Parting& parting : partings) {
            if (parting.share == 0) continue;
            double moved = 0;
            for (const Fan& fan : parting.fans)
                moved = std::max(moved,
                                 parting.share * norm(retreat(work, parting.vertex, fan, reach)));
            findings.push_back(
                {"pinch_separated",
                 fmt::format("drew {} sheets apart where they touched", parting.fans.size()), 1,
                 work.position(parting.vertex), moved});
        }
        surface = build_surface(list);
        return;
    }
}

}  // namespace tomomesh
