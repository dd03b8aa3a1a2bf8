#include "tomomesh/analysis/measures.hpp"

#include "tomomesh/complex/betti.hpp"
#include "tomomesh/model/take_points.hpp"

namespace tomomesh::analysis {

std::map<RegionId, RegionMeasure> measure_regions(const Surface& surface) {
    std::map<RegionId, RegionMeasure> measures;
    // Each region's cones start at a point on that region, so that a region far from the origin
    // loses no precision.
    std::map<RegionId, Vec3> apexes;
    struct Side {
        RegionId region = outside;
        RegionMeasure* measure = nullptr;
        Vec3 apex{};
    };
    std::array<Side, 2> last;  // most triangles are between the same regions as the one before
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        const Vec3 normal = area_normal(p);
        const auto add = [&](Side& side, RegionId region, double sign) {
            if (region == outside) return;
            if (region != side.region)
                side = {region, &measures[region], apexes.try_emplace(region, p[0]).first->second};
            side.measure->volume += sign * dot(normal, p[0] - side.apex) / 6;
            side.measure->area += norm(normal) / 2;
            ++side.measure->triangles;
        };
        const Wall& wall = surface.wall(t);
        add(last[0], wall.back, wall.front == wall.back ? 0 : 1);
        if (wall.front != wall.back) add(last[1], wall.front, -1);
    }
    return measures;
}

std::map<RegionId, RegionFill> measure_regions(const Tetrahedra& volume) {
    const auto list = volume.list();
    std::map<RegionId, RegionFill> fills;
    auto last = fills.end();
    for (std::size_t i = 0; i < list->tets.size(); ++i) {
        if (last == fills.end() || last->first != list->regions[i])
            last = fills.try_emplace(list->regions[i]).first;
        last->second.volume += signed_volume(list->points_of(i));
        ++last->second.tets;
    }
    return fills;
}

std::map<MarkerId, double> measure_markers(const Surface& surface) {
    std::map<MarkerId, double> areas;
    for (const Triangle t : surface.all<3>()) {
        if (surface.wall(t).marker != unmarked)
            areas[surface.wall(t).marker] += area(surface.points(t));
    }
    return areas;
}

std::map<RegionId, std::array<std::size_t, 3>> betti_by_region(const Surface& surface) {
    const TriangleList list = flatten(surface);
    std::map<RegionId, std::vector<TriangleIndices>> by_region;
    for (std::size_t i = 0; i < list.size(); ++i) {
        const Wall& wall = list.walls[i];
        by_region[wall.back].push_back(list.triangles[i]);
        if (wall.front != wall.back) by_region[wall.front].push_back(list.triangles[i]);
    }
    by_region.erase(outside);
    std::map<RegionId, std::array<std::size_t, 3>> numbers;
    for (auto& [region, triangles] : by_region) {
        TriangleList own{{}, std::move(triangles), {}};
        own.walls.resize(own.size());
        take_points(own, list.points);
        const auto betti = betti_numbers(build_surface(own));
        numbers[region] = {betti[0], betti[1], betti[2]};
    }
    return numbers;
}

double median_edge_length(const Surface& surface) {
    // A sample of this size gives the median to a part in a thousand. The stride is odd so that,
    // where triangles come in pairs from quads, both halves are sampled.
    constexpr std::size_t sample_triangles = 50'000;
    const std::size_t stride = surface.size<3>() / sample_triangles | 1U;
    std::vector<double> lengths;
    lengths.reserve(3 * surface.size<3>() / stride + 3);
    for (std::size_t n = 0; const Triangle t : surface.all<3>()) {
        if (n++ % stride != 0) continue;
        const TrianglePoints p = surface.points(t);
        for (std::size_t i = 0; i < 3; ++i) {
            if (p[i] != p[(i + 1) % 3]) lengths.push_back(squared_norm(p[i] - p[(i + 1) % 3]));
        }
    }
    if (lengths.empty()) return 0;
    const auto middle = lengths.begin() + std::ssize(lengths) / 2;
    std::ranges::nth_element(lengths, middle);
    return std::sqrt(*middle);
}

double detail_length(const Surface& surface) {
    return std::min(median_edge_length(surface),
                    surface.bounds().diagonal() / details_per_diagonal);
}

}  // namespace tomomesh::analysis
