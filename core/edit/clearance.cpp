#include "tomomesh/edit/clearance.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/edit/guard.hpp"
#include "tomomesh/geometry/closest_pair.hpp"

namespace tomomesh::edit {

std::vector<Narrows> find_narrows(const Surface& surface, const BoxTree& tree,
                                  const Clearance& clearance, double share,
                                  const Progress& progress) {
    const double width = share * clearance.gap;
    return parallel_collect<Narrows>(surface.index_bound<3>(), [&](std::size_t i, auto& found) {
        progress.check();
        const Triangle t = surface.at_index<3>(i);
        if (!t || clearance.cell_of(surface.wall(t)) == outside) return;
        const TrianglePoints own = surface.points(t);
        tree.any(bounds(own).padded(width), [&](std::uint32_t j) {
            const Triangle u = surface.at_index<3>(j);
            if (j <= i || !clearance.keeps_apart(surface.wall(t), surface.wall(u))) return false;
            if (const auto pair = closest_pair_within(own, surface.points(u), width))
                found.push_back({{t, u}, *pair});
            return false;
        });
    });
}

void restore_clearance(Guard& guard, const Clearance& clearance, const Progress& progress) {
    constexpr double aimed_share = 0.96;  // far enough above `guarded_share` to pass it in one step
    constexpr int most_rounds = 12;       // a step that the guard refuses is halved in the next
    const Surface& surface = guard.surface();
    std::vector<double> shares(surface.index_bound<1>(), 1);
    for (int round = 0; round < most_rounds; ++round) {
        std::map<Vertex, Vec3> steps;
        for (const Narrows& narrows :
             find_narrows(surface, guard.index(), clearance, Clearance::guarded_share, progress)) {
            const double length = (aimed_share * clearance.gap - narrows.width()) / 2;
            for (std::size_t side = 0; side < 2; ++side) {
                const Vec3 away = normalized(narrows.points[side] - narrows.points[1 - side]);
                for (const Vertex v : surface.vertices(narrows.triangles[side]))
                    extend_along(steps[v], away, length);
            }
        }
        if (steps.empty()) return;
        std::vector<Move> moves;
        for (const auto& [v, free_step] : steps) {
            Vec3 step = shares[v.index()] * free_step;
            surface.for_each_coface<3>(v, [&](Triangle t) {
                const Vec3 normal = unit_normal(surface.points(t));
                if (clearance.is_cut(surface.wall(t))) step -= dot(step, normal) * normal;
            });
            moves.push_back({v, surface.position(v) + step});
        }
        const std::vector<char> made = guard.move_all(moves);
        for (std::size_t i = 0; i < moves.size(); ++i)
            shares[moves[i].vertex.index()] /= made[i] != 0 ? 1 : 2;
    }
}

void require_clearance(const Surface& surface, const Clearance& clearance,
                       const Progress& progress) {
    std::vector<Box> boxes(surface.index_bound<3>());
    for (const Triangle t : surface.all<3>()) boxes[t.index()] = bounds(surface.points(t));
    const auto all =
        find_narrows(surface, BoxTree(boxes), clearance, Clearance::promised_share, progress);
    if (all.empty()) return;
    const Narrows worst = std::ranges::min(all, {}, &Narrows::width);
    throw InputError(
        fmt::format(
            "the gap of {:g} cannot be kept at {}, where it is {:.3g}. Try another --min-gap, or "
            "smoother cells with --smooth-labels.",
            clearance.gap, to_string(worst.points[0]), worst.width()),
        worst.points[0]);
}

}  // namespace tomomesh::edit
