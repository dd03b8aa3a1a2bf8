#include "tomomesh/repair/bodies_to_regions.hpp"

#include <fmt/core.h>

#include <set>
#include <tuple>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/model/legend_adder.hpp"

namespace tomomesh::repair {

void bodies_to_regions(Surface& surface, const Bodies& bodies,
                       const std::map<RegionId, double>& before, Legend& legend, Report& report) {
    const auto measures = analysis::measure_regions(surface);
    std::vector<RegionId> order;
    order.reserve(measures.size());
    for (const auto& [id, measure] : measures) order.push_back(id);
    std::ranges::stable_sort(order, {}, [&](RegionId id) {
        return std::tuple(!bodies[id].is_region, bodies[id].object == outside, bodies[id].object,
                          -static_cast<float>(measures.at(id).volume));
    });
    const Legend old = legend;
    legend.regions.clear();
    LegendAdder adder(legend.regions);
    std::map<RegionId, RegionId> numbers{{outside, outside}};
    std::map<RegionId, int> pieces;
    for (const RegionId id : order) {
        const RegionId object = bodies[id].object;
        Region region = old.regions.contains(object) ? old.regions.at(object) : Region{};
        region.name = object == outside ? "space" : old.region_name(object);
        if (bodies[id].is_region || (region.keeps_number && !legend.regions.contains(object))) {
            numbers[id] = object;
            adder.put(object, region);
        } else {
            if (++pieces[object] > 1) region.name += fmt::format("_{}", pieces[object]);
            region.keeps_number = false;
            numbers[id] = adder.add(region);
        }
        const double after = measures.at(id).volume;
        report.volumes.push_back(
            {legend.region_name(numbers[id]), before.contains(id) ? before.at(id) : after, after});
    }
    for (TriangleData& triangle : surface.all_data<3>()) {
        triangle.wall = {numbers.at(triangle.wall.front), numbers.at(triangle.wall.back),
                         triangle.wall.marker};
    }
    std::set<RegionId> present;
    for (const RegionId id : order) present.insert(bodies[id].object);
    for (const auto& [id, volume] : before) {
        const RegionId object = bodies[id].object;
        if (numbers.contains(id) || object == outside) continue;
        report.findings.push_back(
            {"body_dropped",
             fmt::format("nothing is left of {}{}: it is a speck, a copy of another shell, or "
                         "beyond the box",
                         present.contains(object) ? "a piece of " : "", old.region_name(object))});
    }
}

}  // namespace tomomesh::repair
