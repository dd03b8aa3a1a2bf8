#include "tomomesh/measure/table.hpp"

#include "tomomesh/analysis/curved_walls.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/complex/betti.hpp"
#include "tomomesh/edit/restore_volume.hpp"
#include "tomomesh/measure/statistics.hpp"
#include "tomomesh/measure/wall_fields.hpp"
#include "tomomesh/measure/wall_index.hpp"

namespace tomomesh::measure {
namespace {

using TableRow = std::vector<Table::Cell>;

constexpr std::array<std::pair<const char*, double Statistics::*>, 5> statistic_columns{
    {{"_mean", &Statistics::mean},
     {"_sd", &Statistics::deviation},
     {"_min", &Statistics::min},
     {"_median", &Statistics::median},
     {"_max", &Statistics::max}}};

struct RegionOrMarker {
    bool is_region = false;
    std::int32_t id = 0;
    std::vector<Triangle> triangles;
};

std::vector<RegionOrMarker> regions_and_markers(const Surface& surface) {
    std::map<RegionId, std::vector<Triangle>> regions;
    std::map<MarkerId, std::vector<Triangle>> markers;
    for (const Triangle t : surface.all<3>()) {
        const Wall& wall = surface.wall(t);
        if (wall.back != outside) regions[wall.back].push_back(t);
        if (wall.front != outside && wall.front != wall.back) regions[wall.front].push_back(t);
        if (wall.marker != unmarked) markers[wall.marker].push_back(t);
    }
    std::vector<RegionOrMarker> all;
    all.reserve(regions.size() + markers.size());
    for (auto& [id, triangles] : regions) all.push_back({true, id, std::move(triangles)});
    for (auto& [id, triangles] : markers) all.push_back({false, id, std::move(triangles)});
    return all;
}

std::array<std::size_t, 3> betti_of(const Surface& surface,
                                    const std::vector<Triangle>& triangles) {
    Surface own;
    for (const Triangle t : triangles) own.insert(surface.name(t));
    const auto betti = betti_numbers(own);
    return {betti[0], betti[1], betti[2]};
}

}  // namespace

const Table::Cell& Table::at(std::size_t row, const std::string& column) const {
    const auto found = std::ranges::find(columns, column, &Column::name);
    return rows.at(row).at(static_cast<std::size_t>(found - columns.begin()));
}

Table measure_table(const Scene& scene, const Progress& progress) {
    const Surface& surface = scene.surface;
    Table table;
    table.columns = {{"kind"},      {"number"},  {"name"},         {"unit"},
                     {"volume", 3}, {"area", 2}, {"seen_area", 2}, {"triangles"},
                     {"pieces"},    {"loops"},   {"cavities"}};
    const std::vector<Field> on_walls = wall_fields(scene);
    for (const Field& field : on_walls) {
        for (const auto& row : statistic_columns)
            table.columns.push_back({field.name + row.first, field.length_power.value_or(0)});
    }
    const WallSet seen = seen_walls(surface, scene.legend);
    // Vertices on the rim of a cap or a side of the box are left out too, since their curvature is
    // that of the artificial crease there.
    const std::vector<char> left_out = corners_in(surface, seen, false);
    const std::vector<RegionOrMarker> subjects = regions_and_markers(surface);
    std::map<RegionId, double> volumes;
    std::vector<std::array<std::size_t, 3>> betti(subjects.size());
    const std::size_t fields = on_walls.size();
    std::vector<std::optional<Statistics>> found(subjects.size() * fields);
    const auto measure_part = [&](std::size_t job) {
        progress.check();
        const std::size_t i = job / (fields + 1);
        const std::size_t k = job % (fields + 1);
        if (k == fields) {
            betti[i] = betti_of(surface, subjects[i].triangles);
        } else {
            found[i * fields + k] = statistics_of(
                samples_on(surface, subjects[i].triangles, on_walls[k].values, left_out));
        }
    };
    parallel_invoke([&] { volumes = edit::closed_volumes(surface); },
                    [&] { parallel_for(subjects.size() * (fields + 1), measure_part, 1); });

    const auto measures = analysis::measure_regions(scene);
    for (std::size_t i = 0; i < subjects.size(); ++i) {
        const auto& [is_region, id, triangles] = subjects[i];
        double whole = 0;
        double seen_area = 0;
        for (const Triangle t : triangles) {
            const double size = analysis::wall_area(scene, t);
            whole += size;
            seen_area += seen[t.index()] != 0 ? size : 0;
        }
        TableRow& row = table.rows.emplace_back(TableRow{
            is_region ? "region" : "marker", static_cast<double>(id),
            is_region ? scene.legend.region_name(id) : scene.legend.marker_name(id), scene.unit,
            is_region && volumes.contains(id) ? std::abs(measures.at(id).volume) : Table::Cell(),
            whole, seen_area, static_cast<double>(triangles.size())});
        for (const std::size_t number : betti[i]) row.emplace_back(static_cast<double>(number));
        for (const auto& of_field : std::span(found).subspan(i * fields, fields)) {
            for (const auto& statistic : statistic_columns) {
                Table::Cell& cell = row.emplace_back();
                if (of_field) cell = (*of_field).*statistic.second;
            }
        }
    }
    return table;
}

}  // namespace tomomesh::measure
