#include "tomomesh/model/numbering.hpp"

#include <algorithm>

namespace tomomesh {

bool is_space(const Legend& legend, RegionId id) {
    const auto region = legend.regions.find(id);
    if (region == legend.regions.end()) return false;
    const std::string& name = region->second.name;
    return (name == "space" || name.starts_with("space_")) &&
           std::ranges::any_of(legend.markers, [](const auto& row) {
               return row.second.kind == MarkerKind::box_side;
           });
}

std::optional<double> space_share(const Legend& legend, const std::map<RegionId, double>& volumes) {
    double space = 0;
    double all = 0;
    for (const auto& [id, volume] : volumes) {
        space += is_space(legend, id) ? volume : 0;
        all += id != outside ? volume : 0;
    }
    return space > 0 ? std::optional(space / all) : std::nullopt;
}

Renumbering emi_numbering(const std::set<Wall>& walls, const Legend& legend) {
    constexpr RegionId space = 1;
    constexpr std::array sides{"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    Renumbering result;
    RegionId last = space;
    for (auto [id, region] : legend.regions) {
        const RegionId number = result.regions[id] = is_space(legend, id) ? space : ++last;
        region.keeps_number = true;
        if (number == space) region.name = "space";
        result.legend.regions.try_emplace(number, region);
    }
    const MarkerId contacts = last + 1 + static_cast<MarkerId>(sides.size());
    MarkerId other = contacts;
    for (const Wall& wall : walls) {
        if (result.markers.contains(wall.marker)) continue;
        Marker marker = legend.markers.at(wall.marker);
        const auto [low, high] =
            std::minmax(result.regions.at(wall.front), result.regions.at(wall.back));
        const auto* side = std::ranges::find_if(
            sides, [&](const char* name) { return marker.name.ends_with(name); });
        MarkerId number = 0;
        if ((marker.kind == MarkerKind::box_side || marker.kind == MarkerKind::cap) &&
            side != sides.end()) {
            number = last + 1 + static_cast<MarkerId>(side - sides.begin());
            marker.name = std::string("box_") + *side;
        } else if (marker.kind != MarkerKind::wall || low == high || high == space) {
            number = ++other;
        } else {
            number = low > space ? contacts : high;
            marker = {low > space ? "contacts" : result.legend.region_name(high) + "_membrane"};
        }
        result.markers[wall.marker] = number;
        result.legend.markers.try_emplace(number, marker);
    }
    return result;
}

void renumber(Scene& scene, const Renumbering& numbers) {
    const auto region = [&](RegionId id) { return numbers.regions.at(id); };
    const auto marker = [&](MarkerId id) { return numbers.markers.at(id); };
    scene.volume.renumber(region, marker);
    for (TriangleData& triangle : scene.surface.all_data<3>())
        triangle.wall = {region(triangle.wall.front), region(triangle.wall.back),
                         marker(triangle.wall.marker)};
    scene.legend = numbers.legend;
}

}  // namespace tomomesh
