#include "tomomesh/repair/separate/pinches.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/geometry/search/trial_moves.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/repair/cut/cells.hpp"

namespace tomomesh::repair {
namespace {

using Fan = std::vector<Triangle>;

class FanFinder {
public:
    explicit FanFinder(const Surface& surface)
        : surface_(surface), measures_(analysis::measure_regions(surface)) {}

    /// The triangles at an edge, in groups between which the largest repeated region lies.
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
        const auto volume_of = [&](RegionId id) {
            if (std::ranges::count(after, id) < 2) return -1.0;
            return id == outside ? Box::infinity : measures_.at(id).volume;
        };
        const auto separator = std::ranges::max_element(after, {}, volume_of);
        if (volume_of(*separator) < 0) return {order};
        std::vector<Fan> groups(1);
        for (std::size_t k = 1; k <= order.size(); ++k) {
            const std::size_t i =
                (static_cast<std::size_t>(separator - after.begin()) + k) % order.size();
            groups.back().push_back(order[i]);
            if (after[i] == *separator && k < order.size()) groups.emplace_back();
        }
        return groups;
    }

    std::vector<Fan> fans_at(Vertex v) const {
        const bool many_triangles = std::ranges::any_of(
            surface_.cofaces(v), [&](Edge e) { return surface_.cofaces(e).count() > 3; });
        if (!many_triangles && count_fans(surface_, v) < 2) return {};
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
    std::map<RegionId, analysis::RegionMeasure> measures_;
};

/// An edge whose sheets are joined round both of its ends can only separate at a point in its
/// middle.
void split_closed_pinches(Surface& surface) {
    constexpr double least_sine = 1e-4;  // halves of a thinner triangle might be degenerate
    std::vector<Edge> edges;
    const FanFinder finder(surface);
    for (const Edge e : surface.all<2>()) {
        if (surface.cofaces(e).count() < 4 || finder.groups_at(e).size() < 2) continue;
        const bool splittable = std::ranges::all_of(surface.cofaces(e), [&](Triangle t) {
            return min_angle_sine(surface.points(t)) > least_sine;
        });
        if (splittable && std::ranges::all_of(surface.vertices(e), [&](Vertex v) {
                return finder.fans_at(v).size() < 2;
            }))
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

/// Along the angle-weighted mean of the fan's bisectors. Zero if they cancel, as in a flat fan.
Vec3 step_into_fan(const Surface& surface, Vertex v, const Fan& fan, double reach) {
    constexpr double least_norm = 0.05;  // in radians; a shorter sum has no reliable direction
    constexpr double edge_share = 0.3;   // of the shortest edge, whose other end may move too
    Vec3 direction;
    double shortest = Box::infinity;
    for (const Triangle t : fan) {
        const TrianglePoints p = surface.points(starting_at(surface.vertices(t), v));
        direction += angle_between(p[1] - p[0], p[2] - p[0]) *
                     normalized(normalized(p[1] - p[0]) + normalized(p[2] - p[0]));
        shortest = std::min({shortest, distance(p[0], p[1]), distance(p[0], p[2])});
    }
    return norm(direction) < least_norm
               ? Vec3{}
               : std::min(reach, edge_share * shortest) * normalized(direction);
}

struct PinchedVertex {
    Vertex vertex;
    std::vector<Fan> fans;
    double share = 1;  // of the full step; zero once it has been given up
};

std::vector<PinchedVertex> find_pinched_vertices(const Surface& surface) {
    const FanFinder finder(surface);
    return parallel_collect<PinchedVertex>(
        surface.index_bound<1>(), [&](std::size_t i, auto& found) {
            const Vertex v = surface.at_index<1>(i);
            if (auto fans = v ? finder.fans_at(v) : std::vector<Fan>{}; fans.size() > 1)
                found.push_back({v, std::move(fans)});
        });
}

}  // namespace

void separate_pinches(Surface& surface, double reach, std::vector<Finding>& findings,
                      const Progress& progress) {
    // A step that makes a crossing is shortened twice and then given up. After the first rounds
    // such a step is given up at once, since each round searches all triangles for crossings.
    constexpr double shortening = 4;
    constexpr double least_share = 0.1;
    constexpr int shortening_rounds = 4;
    constexpr int most_rounds = 12;
    Surface work = surface;
    split_closed_pinches(work);
    work.compact();
    std::vector<PinchedVertex> pinched = find_pinched_vertices(work);
    if (pinched.empty()) return;

    const TriangleList joined = flatten(work);
    TriangleList list;
    std::map<std::uint32_t, PinchedVertex*> origins;  // of the copies in `list`
    int round = 0;
    const auto draw_apart = [&] {
        ++round;
        list = joined;
        origins.clear();
        for (PinchedVertex& pinch : pinched) {
            if (pinch.share == 0) continue;
            for (const Fan& fan : pinch.fans) {
                const std::uint32_t copy =
                    list.add_point(work.position(pinch.vertex) +
                                   pinch.share * step_into_fan(work, pinch.vertex, fan, reach));
                origins[copy] = &pinch;
                for (const Triangle t : fan)
                    std::ranges::replace(list.triangles[t.index()], pinch.vertex.index(), copy);
            }
        }
        return list.size();
    };
    const auto shorten = [&](const std::vector<std::uint32_t>& crossing, const BoxTree&) {
        std::set<PinchedVertex*> failed;
        const auto mark_failed = [&](std::size_t triangle) {
            for (const std::uint32_t point : list.triangles[triangle]) {
                if (const auto origin = origins.find(point); origin != origins.end())
                    failed.insert(origin->second);
            }
        };
        std::ranges::for_each(crossing, mark_failed);
        for (std::size_t i = 0; i < list.size(); ++i) {
            if (list.triangles[i] != joined.triangles[i] && is_degenerate(list.points_of(i)))
                mark_failed(i);
        }
        for (PinchedVertex* pinch : failed) {
            const bool may_shorten = pinch->share > least_share && round <= shortening_rounds;
            pinch->share = may_shorten ? pinch->share / shortening : 0;
        }
        return !failed.empty();
    };
    const TrialMoves moves{
        .begin_round = draw_apart,
        .facet = [&](std::uint32_t t) { return Facet{list.triangles[t], list.points_of(t)}; },
        .undo = shorten,
        .most_rounds = most_rounds};
    if (!undo_offenders(moves, progress)) return;

    for (const PinchedVertex& pinch : pinched) {
        if (pinch.share == 0) continue;
        double moved = 0;
        for (const Fan& fan : pinch.fans)
            moved =
                std::max(moved, pinch.share * norm(step_into_fan(work, pinch.vertex, fan, reach)));
        findings.push_back(
            {"pinch_separated",
             fmt::format("drew {} sheets apart where they touched", pinch.fans.size()), 1,
             work.position(pinch.vertex), moved});
    }
    surface = build_surface(list);
}

}  // namespace tomomesh::repair
