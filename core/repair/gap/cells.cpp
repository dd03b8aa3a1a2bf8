#include "tomomesh/repair/gap/cells.hpp"

#include "tomomesh/model/numbering.hpp"

namespace tomomesh::repair {

// A region encloses another if every path from the outside to the other passes through it. Such
// regions are cut vertices of the graph of adjacent regions, which a depth-first search finds
// (Hopcroft and Tarjan 1973).
Nesting::Nesting(const std::set<Wall>& walls, const Legend& legend) {
    std::map<RegionId, std::set<RegionId>> neighbours{{outside, {}}};
    for (const Wall& wall : walls) {
        const RegionId front = is_space(legend, wall.front) ? outside : wall.front;
        const RegionId back = is_space(legend, wall.back) ? outside : wall.back;
        neighbours[front].insert(back);
        neighbours[back].insert(front);
    }
    struct Visit {
        RegionId region;
        std::size_t from;
        std::size_t earliest_reached;
    };
    std::vector<Visit> visits;
    std::map<RegionId, std::size_t> order;
    for (std::vector<std::pair<RegionId, std::size_t>> waiting{{outside, 0}}; !waiting.empty();) {
        const auto [region, from] = waiting.back();
        waiting.pop_back();
        if (!order.try_emplace(region, visits.size()).second) continue;
        for (const RegionId next : neighbours[region]) waiting.emplace_back(next, visits.size());
        visits.push_back({region, from, visits.size()});
    }
    for (std::size_t i = visits.size() - 1; i > 0; --i) {
        Visit& visit = visits[i];
        for (const RegionId next : neighbours[visit.region])
            visit.earliest_reached = std::min(visit.earliest_reached, order.at(next));
        std::size_t& before = visits[visit.from].earliest_reached;
        before = std::min(before, visit.earliest_reached);
    }
    for (const Visit& visit : std::span(visits).subspan(1)) {
        const RegionId from = visits[visit.from].region;
        parents_[visit.region] = visit.earliest_reached >= visit.from ? from : parents_.at(from);
    }
}

RegionId Nesting::child_holding(RegionId cell, RegionId of) const {
    while (cell != outside && parent(cell) != of) cell = parent(cell);
    return cell;
}

std::vector<RegionId> Nesting::owners(const Wall& wall) const {
    std::vector<RegionId> found;
    for (const Wall& side : {wall, wall.turned()}) {
        for (RegionId cell = cell_of(side.back); cell != outside && !holds(cell, side.front);
             cell = parent(cell))
            found.push_back(cell);
    }
    return found;
}

std::set<Wall> distinct_walls(const Surface& surface) {
    std::set<Wall> walls;
    for (const TriangleData& triangle : surface.all_data<3>()) walls.insert(triangle.wall);
    return walls;
}

edit::Clearance clearance_for(const Surface& surface, const Legend& legend, double gap) {
    const std::set<Wall> walls = distinct_walls(surface);
    const Nesting nesting(walls, legend);
    const auto cells = std::make_shared<std::map<Wall, RegionId>>();
    std::set<MarkerId> cuts;
    for (const Wall& wall : walls) {
        const auto marker = legend.markers.find(wall.marker);
        const MarkerKind kind =
            marker == legend.markers.end() ? MarkerKind::wall : marker->second.kind;
        if (kind == MarkerKind::box_side || kind == MarkerKind::cap) cuts.insert(wall.marker);
        const std::vector<RegionId> owners = nesting.owners(wall);
        if (kind != MarkerKind::box_side && !owners.empty())
            (*cells)[wall] = (*cells)[wall.turned()] = owners.front();
    }
    return {gap,
            [cells](const Wall& wall) {
                const auto found = cells->find(wall);
                return found == cells->end() ? outside : found->second;
            },
            [cuts](const Wall& wall) { return cuts.contains(wall.marker); }};
}

}  // namespace tomomesh::repair
