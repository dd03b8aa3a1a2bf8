#include "tomomesh/gui/view/initial_view.hpp"

#include "tomomesh/measure/wall_index.hpp"

namespace tomomesh::gui {

bool is_one_body(const Extents& extents) {
    constexpr double most = 0.9;  // of the scene along each axis, that the region must span
    return std::ranges::any_of(extents.regions, [&](const auto& row) {
        const Vec3 spare = row.second.size() - most * extents.all.size();
        return std::min({spare.x, spare.y, spare.z}) >= 0;
    });
}

bool misses_most(const Cut& cut, const Extents& extents) {
    const auto missed = std::ranges::count_if(extents.regions, [&](const auto& row) {
        return cut.hides(row.second.low) == cut.hides(row.second.high);
    });
    const auto met = std::ssize(extents.regions) - missed;
    return !extents.enclosing.empty() && missed > met;
}

bool makes_field(const operations::Step& step) {
    return operations::find_operation(step.operation).stage == operations::Stage::analyse ||
           step.arguments.get_or("deviation", false);
}

bool field_hides_inside(const State& state) {
    const Scene& scene = *state.scene;
    const std::vector<RegionId>& enclosing = state.extents.enclosing;
    const auto encloses = [&](RegionId id) { return std::ranges::count(enclosing, id) > 0; };
    const measure::WallSet outer = measure::walls_where(scene.surface, [&](const Wall& wall) {
        const bool is_outer = wall.front == outside || wall.back == outside
                                  ? encloses(wall.front + wall.back)
                                  : encloses(wall.front) && encloses(wall.back);
        return is_outer && !measure::is_artificial(scene.legend, wall.marker);
    });
    return std::ranges::any_of(scene.surface.all<3>(), [&](Triangle t) {
        return outer[t.index()] != 0 &&
               !std::isnan(scene.surface_fields.at(0).values[scene.surface.vertices(t)[0].index()]);
    });
}

MarkerId marker_made_by(const operations::Step& step, const Legend& legend) {
    if (step.operation != "mark" || step.arguments.get_or("subregion", false)) return unmarked;
    return legend.find_marker(step.arguments.get<std::string>("name"));
}

}  // namespace tomomesh::gui
