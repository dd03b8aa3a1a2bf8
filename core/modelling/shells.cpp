#include "tomomesh/modelling/shells.hpp"

#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/repair/cut/cells.hpp"

namespace tomomesh::modelling {
namespace {

bool is_boundary(const Regions& solid, const Wall& wall) {
    return solid.contains(wall.front) != solid.contains(wall.back);
}

}  // namespace

Side next_side(const Surface& surface, const Regions& solid, const Side& side, Edge e) {
    // A right-handed turn about the edge leaves a triangle through its front if the triangle runs
    // along the edge, and otherwise through its back.
    const bool forwards = side.front == runs_along(surface, side.triangle, e);
    const auto entered = [&](Triangle t) { return Side{t, forwards != runs_along(surface, t, e)}; };
    if (const auto [a, b] = two_triangles(surface, e); a)
        return entered(a == side.triangle ? b : a);
    std::vector<Triangle> order =
        repair::radial_order(surface, e, [&](const std::array<Vertex, 5>& v) {
            const auto p = [&](std::size_t i) { return surface.position(v[i]); };
            return turns_before(p(0), p(1), p(2), p(3), p(4));
        });
    std::erase_if(order, [&](Triangle t) { return !is_boundary(solid, surface.wall(t)); });
    const auto at =
        static_cast<std::size_t>(std::ranges::find(order, side.triangle) - order.begin());
    return entered(order[(at + (forwards ? 1 : order.size() - 1)) % order.size()]);
}

std::vector<Triangle> triangles_within(const Surface& surface, const std::vector<Side>& boundary,
                                       const std::vector<Triangle>& candidates) {
    Box box;
    measure::WallSet walls(surface.index_bound<3>());
    std::vector<char> solid_in_front(walls.size());
    for (const Side& side : boundary) {
        box.add(bounds(surface.points(side.triangle)));
        walls[side.triangle.index()] = 1;
        solid_in_front[side.triangle.index()] = static_cast<char>(side.front);
    }
    const measure::WallIndex index(surface, walls);
    const Vec3 direction = normalized({0.53, 0.31, 0.79});  // along no axis or diagonal of a grid
    return parallel_collect<Triangle>(candidates.size(), [&](std::size_t i, auto& found) {
        const Vec3 centre = centroid(surface.points(candidates[i]));
        if (!box.contains(centre)) return;
        const auto hit = index.cast(centre, direction, [](Triangle) { return true; });
        if (hit && (dot(area_normal(surface.points(hit->triangle)), direction) < 0) ==
                       (solid_in_front[hit->triangle.index()] != 0))
            found.push_back(candidates[i]);
    });
}

std::vector<Shell> shells_of(const Surface& surface, const Regions& solid) {
    return shells_of(surface, solid, {surface.all<3>().begin(), surface.all<3>().end()});
}

std::vector<Shell> shells_of(const Surface& surface, const Regions& solid,
                             const std::vector<Triangle>& walls) {
    std::vector<Shell> shells;
    std::vector<char> reached(surface.index_bound<3>());
    for (const Triangle first : walls) {
        if (reached[first.index()] != 0 || !is_boundary(solid, surface.wall(first))) continue;
        reached[first.index()] = 1;
        Shell& shell = shells.emplace_back();
        shell.sides.push_back({first, solid.contains(surface.wall(first).front)});
        const Vec3 apex = surface.points(first)[0];
        for (std::size_t i = 0; i < shell.sides.size(); ++i) {
            const Side side = shell.sides[i];
            const TrianglePoints p = surface.points(side.corners(surface));
            shell.volume += signed_volume({apex, p[0], p[1], p[2]});
            for (const Edge e : surface.faces(side.triangle)) {
                const Side next = next_side(surface, solid, side, e);
                if (std::exchange(reached[next.triangle.index()], 1) == 0)
                    shell.sides.push_back(next);
            }
        }
    }
    return shells;
}

}  // namespace tomomesh::modelling
