#include "tomomesh/modelling/layout.hpp"

#include <fmt/core.h>

#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/model/legend_adder.hpp"

namespace tomomesh::modelling {
namespace {

/// The two regions of a wall, in the order in which a marker's name gives them.
using RegionPair = std::pair<RegionId, RegionId>;

RegionPair pair_of(const Wall& wall) {
    const auto [low, high] = std::minmax(wall.front, wall.back);
    return low == outside ? RegionPair{high, low} : RegionPair{low, high};
}

bool is_automatic(const Legend& legend, MarkerId marker) {
    const auto found = legend.markers.find(marker);
    return found == legend.markers.end() || found->second.kind == MarkerKind::wall;
}

/// Maps each `Wall` that must change to its new value. If its triangles are to be wound the other
/// way, the new value has front and back exchanged.
std::map<Wall, Wall> settled_walls(const Layout& before, const Layout& after, Legend& legend) {
    std::map<RegionPair, MarkerId> markers;
    std::set<std::pair<RegionPair, MarkerId>> known;
    for (const auto& [wall, patch] : before.patches()) {
        if (wall.marker == unmarked || !is_automatic(legend, wall.marker)) continue;
        markers.try_emplace(pair_of(wall), wall.marker);
        known.emplace(pair_of(wall), wall.marker);
    }
    std::map<RegionPair, double> areas;  // by back and front
    for (const auto& [wall, patch] : after.patches()) areas[{wall.back, wall.front}] += patch.area;

    LegendAdder adder(legend.markers);
    std::map<Wall, Wall> changes;
    for (const auto& [wall, patch] : after.patches()) {
        const bool turns =
            wall.back == outside ||
            (wall.front != outside && std::pair(areas[{wall.back, wall.front}], wall.back) <
                                          std::pair(areas[{wall.front, wall.back}], wall.front));
        Wall settled = turns ? wall.turned() : wall;
        const RegionPair pair = pair_of(wall);
        if (is_automatic(legend, wall.marker) && !known.contains({pair, wall.marker})) {
            MarkerId& marker = markers[pair];
            if (marker == unmarked) {
                const auto old = legend.markers.find(wall.marker);
                const std::string other =
                    pair.first == pair.second ? "sheet" : legend.region_name(pair.second);
                marker = adder.add(
                    {.name = legend.region_name(pair.first) + "_" + other,
                     .kind = MarkerKind::wall,
                     .edge_length = old == legend.markers.end() ? 0 : old->second.edge_length});
            }
            settled.marker = marker;
        }
        if (settled != wall) changes[wall] = settled;
    }
    return changes;
}

}  // namespace

Layout::Layout(const Surface& surface, const Legend& legend) {
    std::optional<Vec3> apex;
    auto last = patches_.end();
    for (const Triangle t : surface.all<3>()) {
        const Wall& wall = surface.wall(t);
        if (last == patches_.end() || last->first != wall) last = patches_.try_emplace(wall).first;
        const TrianglePoints p = surface.points(t);
        if (!apex) apex = p[0];
        const Vec3 normal = area_normal(p);
        last->second.area += norm(normal) / 2;
        last->second.cone += dot(normal, p[0] - *apex) / 6;
        last->second.box.add(bounds(p));
    }
    for (const auto& [wall, patch] : patches_) {
        if (measure::is_artificial(legend, wall.marker)) artificial_.insert(wall.marker);
        volumes_[wall.back] += patch.cone;
        volumes_[wall.front] -= patch.cone;
        for (const Wall& seen : {wall, wall.turned()}) {
            boxes_[seen.back].add(patch.box);
            neighbours_[seen.back].insert(seen.front);
        }
    }
    volumes_.erase(outside);
}

Box Layout::box_of(const Regions& regions) const {
    Box box;
    for (const RegionId id : regions) {
        if (boxes_.contains(id)) box.add(boxes_.at(id));
    }
    return box;
}

Regions Layout::with_contents(const Regions& regions) const {
    Regions reached{outside};
    for (std::vector<RegionId> open{outside}; !open.empty() && neighbours_.contains(outside);) {
        const RegionId from = open.back();
        open.pop_back();
        for (const RegionId next : neighbours_.at(from)) {
            if (!regions.contains(next) && reached.insert(next).second) open.push_back(next);
        }
    }
    Regions body = regions;
    for (const auto& [id, volume] : volumes_) {
        if (!reached.contains(id)) body.insert(id);
    }
    return body;
}

double Layout::body_volume(RegionId region) const {
    if (!volumes_.contains(region)) return Box::infinity;
    double sum = 0;
    for (const RegionId id : with_contents({region})) sum += volumes_.at(id);
    return sum;
}

RegionId Layout::surrounding(const Regions& regions) const {
    // Caps and the sides of a box weigh so little that they decide only if there is no other wall.
    constexpr double artificial_weight = 1e-9;
    const Regions body = with_contents(regions);
    const double size = box_of(body).diagonal();
    std::map<RegionId, double> areas;
    for (const auto& [wall, patch] : patches_) {
        if (body.contains(wall.front) == body.contains(wall.back)) continue;
        const RegionId other = body.contains(wall.back) ? wall.front : wall.back;
        // A smaller neighbour, such as a body that reaches the side of a box, surrounds nothing.
        if (other != outside && boxes_.at(other).diagonal() < size) continue;
        areas[other] += patch.area * (artificial_.contains(wall.marker) ? artificial_weight : 1);
    }
    if (areas.empty()) return outside;
    return std::ranges::max_element(areas, {}, [](const auto& row) { return row.second; })->first;
}

RegionId Layout::inner_of(const Wall& wall) const {
    if (wall.front == outside || wall.back == outside) return wall.front + wall.back;
    return box_of({wall.back}).diagonal() <= box_of({wall.front}).diagonal() ? wall.back
                                                                             : wall.front;
}

void replace_regions(Surface& surface, const std::map<RegionId, RegionId>& replacements) {
    const auto replaced = [&](RegionId id) {
        const auto found = replacements.find(id);
        return found == replacements.end() ? id : found->second;
    };
    std::vector<Triangle> gone;
    for (const Triangle t : surface.all<3>()) {
        Wall& wall = surface[t].wall;
        const bool was_sheet = wall.front == wall.back;
        wall = {replaced(wall.front), replaced(wall.back), wall.marker};
        if (wall.front == wall.back && (!was_sheet || wall.back == outside)) gone.push_back(t);
    }
    for (const Triangle t : gone) surface.prune<1>(t);
}

Report settle_walls(Surface& surface, Legend& legend, const Layout& before) {
    const Layout after(surface, legend);
    const std::map<Wall, Wall> changes = settled_walls(before, after, legend);
    for (const Triangle t : surface.all<3>()) {
        if (changes.empty()) break;
        const auto change = changes.find(surface.wall(t));
        if (change == changes.end()) continue;
        if (change->second.back != change->first.back) surface.turn(t);
        surface[t].wall = change->second;
    }

    constexpr double volume_rounding = 1e-9;  // relative; sums in another order differ by less
    Report report;
    for (const auto& [id, volume] : after.volumes()) {
        const double old = before.volumes().contains(id) ? before.volumes().at(id) : 0;
        if (std::abs(volume - old) > volume_rounding * volume)
            report.volumes.push_back({legend.region_name(id), old, volume});
    }
    for (const auto& [id, volume] : before.volumes()) {
        if (after.volumes().contains(id)) continue;
        report.findings.push_back(
            {"region_removed", fmt::format("{} is no longer a region", legend.region_name(id))});
    }
    std::set<MarkerId> used;
    for (const auto& [wall, patch] : after.patches())
        used.insert(changes.contains(wall) ? changes.at(wall).marker : wall.marker);
    std::erase_if(legend.markers, [&](const auto& row) { return !used.contains(row.first); });
    std::erase_if(legend.regions,
                  [&](const auto& row) { return !after.volumes().contains(row.first); });
    return report;
}

}  // namespace tomomesh::modelling
