#include "tomomesh/gui/document/summary.hpp"

#include <algorithm>

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/edit/restore_volume.hpp"

namespace tomomesh::gui {
namespace {

constexpr std::size_t histogram_bars = 24;
constexpr double angle_bar = 2.5;   // degrees; the bars then end at the regular triangle's 60
constexpr double dihedral_bar = 3;  // degrees; they end just above the regular tetrahedron's 70.5

/// Of the largest size. A nearly degenerate element would else squeeze all others into one bar.
constexpr double smallest_charted_size = 1e-6;

/// Angles run evenly up to that of the regular element; sizes by equal factors.
std::vector<double> bar_limits(Metric metric, const std::vector<double>& now,
                               const std::vector<double>& before) {
    double low = Box::infinity;
    double high = 0;
    for (const auto* values : {&now, &before}) {
        for (const double value : *values) {
            if (value > 0) low = std::min(low, value);
            high = std::max(high, value);
        }
    }
    if (high <= 0) low = high = 1;
    low = std::clamp(low, high * smallest_charted_size, high / 2);
    std::vector<double> limits;
    for (std::size_t i = 0; i <= histogram_bars; ++i) {
        const auto step = static_cast<double>(i);
        limits.push_back(is_angle(metric)
                             ? step * (metric == Metric::angle ? angle_bar : dihedral_bar)
                             : low * std::pow(high / low, step / histogram_bars));
    }
    return limits;
}

std::vector<std::size_t> count_in_bars(const std::vector<double>& values,
                                       const std::vector<double>& limits) {
    std::vector<std::size_t> counts(values.empty() ? 0 : histogram_bars);
    const auto first = limits.begin() + 1;
    for (const double value : values) {
        ++counts[static_cast<std::size_t>(std::upper_bound(first, limits.end() - 1, value) -
                                          first)];
    }
    return counts;
}

std::vector<RegionRow> region_rows(const Scene& scene) {
    auto betti = analysis::betti_by_region(scene.surface);
    auto fills = analysis::measure_regions(scene.volume);
    const auto volumes = edit::closed_volumes(scene.surface);
    std::vector<RegionRow> rows;
    for (const auto& [id, size] : analysis::measure_regions(scene.surface)) {
        if (id == outside) continue;
        rows.push_back({id, size.area, {}, betti[id], fills[id].tets});
        if (volumes.contains(id)) rows.back().volume = std::abs(volumes.at(id));
    }
    return rows;
}

}  // namespace

const char* name_of(Metric metric) {
    return std::array{"Smallest angle", "Triangle area", "Smallest dihedral angle",
                      "Tetrahedron volume"}
        .at(static_cast<std::size_t>(metric));
}

select::Part part_of(Metric metric) {
    return metric == Metric::angle || metric == Metric::area ? select::Part::surface
                                                             : select::Part::volume;
}

bool is_angle(Metric metric) {
    return metric == Metric::angle || metric == Metric::dihedral;
}

std::vector<double> measure(const Scene& scene, Metric metric) {
    const bool of_surface = part_of(metric) == select::Part::surface;
    std::vector<double> values(of_surface ? scene.surface.size<3>() : scene.volume.size());
    parallel_for(values.size(), [&](std::size_t i) {
        if (of_surface) {
            const TrianglePoints p = scene.surface.points(scene.surface.at_index<3>(i));
            values[i] = is_angle(metric) ? min_angle(p) : area(p);
        } else {
            const TetPoints p = scene.volume->points(scene.volume->at_index<4>(i));
            values[i] = is_angle(metric) ? min_dihedral(p) : signed_volume(p);
        }
    });
    return values;
}

select::Selector select_range(Metric metric, double low, double high) {
    return [=](const Scene& scene, select::Part, const Selection&) {
        const std::vector<double> values = measure(scene, metric);
        Selection result;
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (values[i] < low || values[i] >= high) continue;
            if (part_of(metric) == select::Part::surface) {
                result.surface.insert(scene.surface.at_index<3>(i));
            } else {
                result.volume.insert(scene.volume->at_index<4>(i));
            }
        }
        return result;
    };
}

Summary summarise(const Scene& scene, const Scene& before, Progress& progress) {
    Summary summary;
    for (const Metric metric : metrics) {
        progress.check();
        const std::vector<double> now = measure(scene, metric);
        const std::vector<double> earlier = measure(before, metric);
        const std::vector<double> limits = bar_limits(metric, now, earlier);
        summary.histograms.at(static_cast<std::size_t>(metric)) = {
            limits, count_in_bars(now, limits), count_in_bars(earlier, limits)};
    }
    summary.surface = analysis::measure_quality(scene.surface);
    summary.volume = analysis::measure_quality(scene.volume);
    progress.check();
    summary.detail = analysis::detail_length(scene.surface);
    summary.regions = region_rows(scene);
    summary.defects = analysis::find_defects(scene.surface, progress);
    for (Finding& defect : analysis::find_defects(scene.volume))
        summary.defects.push_back(std::move(defect));
    return summary;
}

}  // namespace tomomesh::gui
