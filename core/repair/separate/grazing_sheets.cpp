#include "tomomesh/repair/separate/grazing_sheets.hpp"

#include <fmt/core.h>

#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/geometry/search/prism.hpp"

namespace tomomesh::repair {
namespace {

/// Whether an edge of `a` starts at a corner shared with `b` and runs across the face of `b`,
/// separated from it only by rounding. Exact predicates find no crossing there, but TetGen does.
bool grazes(const Facet& a, const Facet& b) {
    constexpr double least_sine = 1e-6;  // of the edge to the plane; less is only rounding
    for (std::size_t i = 0; i < 3; ++i) {
        const auto j = static_cast<std::size_t>(std::ranges::find(b.ids, a.ids[i]) - b.ids.begin());
        if (j == 3) continue;
        const Vec3 u = b.points[(j + 1) % 3] - b.points[j];
        const Vec3 v = b.points[(j + 2) % 3] - b.points[j];
        const Vec3 normal = normalized(cross(u, v));
        for (const std::size_t k : {(i + 1) % 3, (i + 2) % 3}) {
            const Vec3 d = normalized(a.points[k] - a.points[i]);
            if (!b.has(a.ids[k]) && std::abs(dot(d, normal)) < least_sine &&
                dot(cross(u, d), normal) > 0 && dot(cross(d, v), normal) > 0)
                return true;
        }
    }
    return false;
}

}  // namespace

void drop_grazing_sheets(TriangleList& walls, std::vector<Finding>& findings) {
    const auto is_sheet = [](const Wall& wall) { return wall.front == wall.back; };
    if (std::ranges::none_of(walls.walls, is_sheet)) return;
    const auto facet = [&](std::uint32_t t) {
        return Facet{walls.triangles[t], walls.points_of(t)};
    };
    const auto dropped =
        index_triangles(walls.points, walls.triangles)
            .collect_overlaps<std::uint32_t>(
                [&](std::uint32_t t) { return is_sheet(walls.walls[t]); },
                [&](std::span<const std::uint32_t> near, std::size_t sheets, auto& found) {
                    for (std::size_t i = 0; i < sheets; ++i) {
                        const Facet own = facet(near[i]);
                        const auto touches = [&](std::uint32_t other) {
                            return grazes(own, facet(other)) || grazes(facet(other), own);
                        };
                        if (std::ranges::any_of(near.subspan(i + 1), touches))
                            found.push_back(near[i]);
                    }
                });
    if (dropped.empty()) return;
    findings.push_back(
        {"sheet_dropped",
         fmt::format("left out {} triangles of sheet that lay flat on a wall", dropped.size()),
         dropped.size(), centroid(walls.points_of(dropped[0]))});
    std::vector<char> kept(walls.size(), 1);
    for (const std::uint32_t t : dropped) kept[t] = 0;
    walls.keep(kept);
}

}  // namespace tomomesh::repair
