#include "tomomesh/modelling/touching.hpp"

#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/modelling/tidy.hpp"
#include "tomomesh/repair/separate/pinches.hpp"

namespace tomomesh::modelling {
namespace {

/// Whether more than two walls of one pair of regions meet at the edge, and no other wall.
bool is_pinched(const Surface& surface, Edge e) {
    if (!is_curve(surface, e)) return false;
    std::set<RegionId> regions;
    std::size_t walls = 0;
    for (const Triangle t : surface.cofaces(e)) {
        const Wall& wall = surface.wall(t);
        if (wall.front == wall.back) continue;
        regions.insert({wall.front, wall.back});
        ++walls;
    }
    return walls > 2 && regions.size() == 2;
}

Vertex find_pinch(const Surface& surface, const Box& box) {
    for (const Vertex v : surface.all<1>()) {
        if (box.contains(surface.position(v)) &&
            (count_fans(surface, v) > 1 || std::ranges::any_of(surface.cofaces(v), [&](Edge e) {
                 return is_pinched(surface, e);
             })))
            return v;
    }
    return {};
}

}  // namespace

std::vector<Finding> part_touching_walls(Surface& surface, const Box& box,
                                         const Progress& progress) {
    constexpr double step = 0.02;  // in edges; too little to change a volume
    std::vector<Finding> findings;
    const Vertex first = box.empty() ? Vertex{} : find_pinch(surface, box);
    if (!first) return findings;
    const double reach = step * size_at(surface, first);
    repair::separate_pinches(surface, reach, findings, progress);
    if (const Vertex left = find_pinch(surface, box.padded(reach))) {
        throw InputError("two walls would be left touching in just an edge or a point, at " +
                             to_string(surface.position(left)) + ". Move one of them first.",
                         surface.position(left));
    }
    return findings;
}

}  // namespace tomomesh::modelling
