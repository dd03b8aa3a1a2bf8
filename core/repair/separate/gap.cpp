#include "tomomesh/repair/separate/gap.hpp"

#include <fmt/core.h>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/edit/guard.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/repair/close/weld.hpp"
#include "tomomesh/repair/enclosed_volume.hpp"

namespace tomomesh::repair {
namespace {

/// Removes the shells of cavities that other regions fill. A wall's `front` is what lies beyond.
void drop_filled_cavities(Surface& shells) {
    std::uint32_t count = 0;
    const auto pieces = number_pieces(shells, count, [](Edge) { return true; });
    std::vector<EnclosedVolume> volumes(count);
    std::vector<char> open(count);
    for (const Triangle t : shells.all<3>()) {
        const std::uint32_t piece = pieces[t.index()];
        volumes[piece].add(shells.points(t));
        if (shells.wall(t).front == outside) open[piece] = 1;
    }
    for (const Triangle t : shells.all<3>()) {
        if (volumes[pieces[t.index()]].value() < 0 && open[pieces[t.index()]] == 0)
            shells.prune<1>(t);
    }
}

/// Two places that are too close: each is to move away from the other.
struct NarrowGap {
    std::array<Vertex, 2> near;
    Triangle far;
    Vec3 direction;  // from far to near
    double width;
};

class GapWidener {
public:
    GapWidener(edit::Guard& guard, const Legend& legend, double gap, const Progress& progress)
        : guard_(guard),
          surface_(guard.surface()),
          legend_(legend),
          gap_(gap),
          progress_(progress) {}

    /// Looks from each vertex and from the middle of each edge.
    std::vector<NarrowGap> find_narrow_gaps() const {
        return parallel_collect<NarrowGap>(
            surface_.index_bound<2>(), [&](std::size_t i, auto& found) {
                progress_.check();
                const Edge e = surface_.at_index<2>(i);
                if (!e || !is_shell(surface_.cofaces(e).front())) return;
                const RegionId own = surface_.wall(surface_.cofaces(e).front()).back;
                const auto [a, b] = surface_.vertices(e);
                for (const auto& near : {std::array{a, a}, std::array{a, b}, std::array{b, b}})
                    add_nearest_gap(near, own, found);
            });
    }

    void push_apart(const std::vector<NarrowGap>& narrow) {
        constexpr double aim = 1.01;  // in gaps; at 1 the width would only approach the gap
        constexpr double longest_step = 0.25;  // in gaps; the guard refuses longer ones more often
        constexpr int spread_passes = 4;       // a step spreads over at least so many rings
        constexpr double falloff = 0.3;        // by how much it shortens for each unit of distance
        std::vector<Vec3> steps(surface_.index_bound<1>());
        for (const auto& [near, far, direction, width] : narrow) {
            const double length = std::min((aim * gap_ - width) / 2, longest_step * gap_);
            for (const Vertex v : near) extend_along(steps[v.index()], direction, length);
            for (const Vertex v : surface_.vertices(far))
                extend_along(steps[v.index()], -direction, length);
        }
        // Close neighbours come along, or small triangles would fold.
        for (int pass = 0; pass < spread_passes; ++pass) {
            progress_.check();
            for (const Vertex v : surface_.all<1>()) {
                const Vec3 step = steps[v.index()];
                if (step == Vec3{}) continue;
                for (const Vertex w : surface_.cover_vertices(v)) {
                    const double length =
                        norm(step) - falloff * distance(surface_.position(v), surface_.position(w));
                    if (length > 0) extend_along(steps[w.index()], normalized(step), length);
                }
            }
        }
        std::vector<edit::Move> moves;
        for (const Vertex v : surface_.all<1>()) {
            Vec3 step = steps[v.index()];
            if (step == Vec3{}) continue;
            surface_.for_each_coface<3>(v, [&](Triangle t) {
                const Vec3 normal = unit_normal(surface_.points(t));
                if (is_box_side(t)) step -= dot(step, normal) * normal;
            });
            moves.push_back({v, surface_.position(v) + step});
        }
        const std::vector<char> made = guard_.move_all(moves);
        for (std::size_t i = 0; i < moves.size(); ++i) {
            if (made[i] == 0) shorten_or_collapse(moves[i]);
        }
    }

private:
    bool is_box_side(Triangle t) const {
        const auto marker = legend_.markers.find(surface_.wall(t).marker);
        return marker != legend_.markers.end() && marker->second.kind == MarkerKind::box_side;
    }

    bool is_shell(Triangle t) const {
        return surface_.wall(t).front != surface_.wall(t).back && !is_box_side(t);
    }

    void add_nearest_gap(const std::array<Vertex, 2>& near, RegionId own,
                         std::vector<NarrowGap>& found) const {
        const Vec3 p = midpoint(surface_.position(near[0]), surface_.position(near[1]));
        double limit = gap_ * gap_;
        std::optional<NarrowGap> closest;
        guard_.index().search(p, limit, [&](std::uint32_t i) {
            const Triangle t = surface_.at_index<3>(i);
            if (surface_.wall(t).back == own || !is_shell(t)) return;
            const Vec3 away = p - closest_on_triangle(p, surface_.points(t));
            if (squared_norm(away) >= limit || away == Vec3{}) return;
            limit = squared_norm(away);
            closest = {near, t, normalized(away), norm(away)};
        });
        if (closest) found.push_back(*closest);
    }

    /// A thin rim cannot move back without inverting its triangles, so it is collapsed instead.
    void shorten_or_collapse(const edit::Move& move) {
        const Vertex v = move.vertex;
        if (!surface_.contains(v)) return;
        const Vec3 from = surface_.position(v);
        if (guard_.move(v, midpoint(from, move.to))) return;
        const std::vector<Vertex> ring(surface_.cover_vertices(v).begin(),
                                       surface_.cover_vertices(v).end());
        for (const Vertex w : ring) {
            const Vec3 to = surface_.position(w);
            if (distance(from, to) < gap_ && dot(to - from, move.to - from) > 0 &&
                guard_.collapse(v, w, to))
                return;
        }
    }

    edit::Guard& guard_;
    const Surface& surface_;
    const Legend& legend_;
    double gap_;
    const Progress& progress_;
};

}  // namespace

Surface split_shared_walls(const Surface& repaired, double step) {
    TriangleList list = flatten(repaired);
    for (std::size_t i = 0, count = list.size(); i < count; ++i) {
        const Wall wall = list.walls[i];
        const auto [a, b, c] = list.triangles[i];
        if (wall.front != wall.back && wall.front != outside) list.add({a, c, b}, wall.turned());
    }
    separate_objects(list);
    Surface shells = build_surface(list);
    drop_filled_cavities(shells);
    // Extending a step for one triangle may shorten it for another, so all are gone over again.
    constexpr int passes = 4;
    std::vector<Vec3> steps(shells.index_bound<1>());
    for (const Vertex v : shells.all<1>()) {
        Vec3& inwards = steps[v.index()];
        for (int pass = 0; pass < passes; ++pass) {
            shells.for_each_coface<3>(v, [&](Triangle t) {
                const Wall& wall = shells.wall(t);
                if (wall.front != outside && wall.front != wall.back)
                    extend_along(inwards, -unit_normal(shells.points(t)), step);
            });
        }
    }
    for (const Vertex v : shells.all<1>()) shells[v].position += steps[v.index()];
    for (TriangleData& triangle : shells.all_data<3>()) {
        if (triangle.wall.front != triangle.wall.back) triangle.wall.front = outside;
    }
    return shells;
}

std::vector<Finding> widen_gaps(Surface& surface, const Legend& legend, double gap,
                                Progress& progress) {
    constexpr int rounds = 40;  // gives up on gaps that the guard keeps narrow
    progress.begin("Widening gaps");
    const Surface before = surface;
    edit::Guard guard(surface, edit::Guard::no_tolerance, progress);
    GapWidener widener(guard, legend, gap, progress);
    std::vector<NarrowGap> narrow = widener.find_narrow_gaps();
    for (int round = 0; round < rounds && !narrow.empty(); ++round) {
        widener.push_apart(narrow);
        narrow = widener.find_narrow_gaps();
        progress.update((round + 1.0) / rounds);
    }
    std::vector<Finding> findings;
    Finding moved{.kind = "gap_widened", .count = 0};
    for (const Vertex v : surface.all<1>()) {
        const double away = distance(surface.position(v), before.position(v));
        moved.count += away > 0 ? 1 : 0;
        if (away > moved.distance)
            std::tie(moved.position, moved.distance) = std::pair{surface.position(v), away};
    }
    moved.message = fmt::format("moved {} points by up to {:.3g} to keep bodies {:g} apart",
                                moved.count, moved.distance, gap);
    if (moved.count > 0) findings.push_back(moved);
    if (narrow.empty()) return findings;
    const NarrowGap worst = std::ranges::min(narrow, {}, &NarrowGap::width);
    findings.push_back({"gap_too_narrow",
                        fmt::format("could not widen a gap beyond {:.3g}", worst.width),
                        narrow.size(), surface.position(worst.near[0])});
    return findings;
}

}  // namespace tomomesh::repair
