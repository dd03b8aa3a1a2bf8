#include "tomomesh/analysis/measures.hpp"

#include "tomomesh/complex/betti.hpp"
#include "tomomesh/model/take_points.hpp"

namespace tomomesh {

std::map<RegionId, RegionMeasure> measure_regions(const Surface& surface) {
    std::map<RegionId, RegionMeasure> measures;
    std::map<RegionId, Vec3> apexes;  // a point on each region, so that far ones lose no digits
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        const Vec3 normal = area_normal(p);
        const auto add = [&](RegionId region, double sign) {
            if (region == outside) return;
            RegionMeasure& measure = measures[region];
            measure.volume +=
                sign * dot(normal, p[0] - apexes.try_emplace(region, p[0]).first->second) / 6;
            measure.area += norm(normal) / 2;
            ++measure.triangles;
        };
        const Wall& wall = surface.wall(t);
        add(wall.back, wall.front == wall.back ? 0 : 1);
        if (wall.front != wall.back) add(wall.front, -1);
    }
    return measures;
}

std::map<RegionId, RegionFill> measure_regions(const VolumeMesh& volume) {
    std::map<RegionId, RegionFill> fills;
    for (const Tet t : volume.all<4>()) {
        RegionFill& fill = fills[volume[t].region];
        fill.volume += signed_volume(volume.points(t));
        ++fill.tets;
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
    std::vector<double> lengths;
    lengths.reserve(3 * surface.size<3>());
    for (const Triangle t : surface.all<3>()) {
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
    return std::min(median_edge_length(surface), surface.bounds().diagonal() / 20);
}

}  // namespace tomomesh
