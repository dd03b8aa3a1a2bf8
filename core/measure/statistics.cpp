#include "tomomesh/measure/statistics.hpp"

#include <algorithm>

namespace tomomesh::measure {
namespace {

/// Finds the area-weighted median by repeated halving, in linear time. `half` is half of the total
/// area.
double weighted_median(std::span<Sample> samples, double half) {
    while (samples.size() > 1) {
        const std::size_t middle = samples.size() / 2;
        std::ranges::nth_element(samples, samples.begin() + std::ssize(samples) / 2, {},
                                 &Sample::value);
        double below = 0;
        for (const Sample& sample : samples.first(middle)) below += sample.area;
        samples = below >= half ? samples.first(middle) : samples.subspan(middle);
        if (below < half) half -= below;
    }
    return samples[0].value;
}

}  // namespace

std::vector<Sample> samples_on(const Surface& surface, std::span<const Triangle> triangles,
                               const std::vector<double>& values,
                               const std::vector<char>& left_out) {
    std::vector<Sample> samples;
    for (const Triangle t : triangles) {
        const double share = area(surface.points(t)) / 3;
        for (const Vertex v : surface.vertices(t)) {
            if (left_out[v.index()] == 0 && std::isfinite(values[v.index()]))
                samples.push_back({values[v.index()], share});
        }
    }
    return samples;
}

std::optional<Statistics> statistics_of(std::vector<Sample> samples) {
    Statistics all{.min = Box::infinity, .max = -Box::infinity};
    double whole = 0;
    for (const auto& [value, area] : samples) {
        whole += area;
        all.mean += area * value;
        all.min = std::min(all.min, value);
        all.max = std::max(all.max, value);
    }
    if (whole <= 0) return {};
    all.mean /= whole;
    for (const auto& [value, area] : samples)
        all.deviation += area * (value - all.mean) * (value - all.mean);
    all.deviation = std::sqrt(all.deviation / whole);
    all.median = weighted_median(samples, whole / 2);
    return all;
}

}  // namespace tomomesh::measure
