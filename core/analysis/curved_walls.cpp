#include "tomomesh/analysis/curved_walls.hpp"

namespace tomomesh::analysis {
namespace {

/// A quadrature rule for triangles that is exact up to degree four, and so exact for the volume
/// (Dunavant 1985). Each row stands for the three points at which two of the barycentric
/// coordinates equal `coordinate`.
struct QuadratureRow {
    double coordinate;
    double weight;
};
constexpr std::array<QuadratureRow, 2> quartic_rule{
    {{0.445948490915965, 0.223381589678011}, {0.091576213509771, 0.109951743655322}}};

/// The area of a six-node triangle, and the signed volume of the cone from `apex` to it.
RegionMeasure measure_curved(const Scene& scene, Triangle t, const Vec3& apex) {
    const Corners c = scene.surface.corners(t);
    const TrianglePoints p = scene.surface.points(c);
    std::array<Vec3, 3> bulges;  // four times the offset of the node opposite each corner
    for (std::size_t k = 0; k < 3; ++k) {
        const std::size_t i = (k + 1) % 3;
        const std::size_t j = (k + 2) % 3;
        const Edge e =
            scene.volume->find(std::array{scene.surface.key(c[i]), scene.surface.key(c[j])});
        bulges[k] = 4 * (scene.volume->edge_nodes[e.index()] - midpoint(p[i], p[j]));
    }
    RegionMeasure sum;
    for (const auto& [coordinate, weight] : quartic_rule) {
        for (std::size_t corner = 0; corner < 3; ++corner) {
            std::array share{coordinate, coordinate, coordinate};
            share[corner] = 1 - 2 * coordinate;
            Vec3 place;
            std::array<Vec3, 3> slopes;  // the derivatives by each barycentric coordinate
            for (std::size_t k = 0; k < 3; ++k) {
                const std::size_t i = (k + 1) % 3;
                const std::size_t j = (k + 2) % 3;
                place += share[k] * (p[k] - apex) + share[i] * share[j] * bulges[k];
                slopes[k] = (p[k] - p[0]) + share[i] * bulges[j] + share[j] * bulges[i];
            }
            const Vec3 normal = cross(slopes[1] - slopes[0], slopes[2] - slopes[0]);
            sum.area += weight * norm(normal) / 2;
            sum.volume += weight * dot(place, normal) / 6;
        }
    }
    return sum;
}

}  // namespace

double wall_area(const Scene& scene, Triangle t) {
    return !scene.volume.is_second_order() ? area(scene.surface.points(t))
                                           : measure_curved(scene, t, {}).area;
}

std::map<RegionId, RegionMeasure> measure_regions(const Scene& scene) {
    if (!scene.volume.is_second_order()) return measure_regions(scene.surface);
    std::map<RegionId, RegionMeasure> measures;
    // Each region's cones start at a point on that region, so that a region far from the origin
    // loses no precision.
    std::map<RegionId, Vec3> apexes;
    for (const Triangle t : scene.surface.all<3>()) {
        const auto add = [&](RegionId region, double sign) {
            if (region == outside) return;
            const RegionMeasure own = measure_curved(
                scene, t, apexes.try_emplace(region, scene.surface.points(t)[0]).first->second);
            RegionMeasure& sum = measures[region];
            sum = {sum.volume + sign * own.volume, sum.area + own.area, sum.triangles + 1};
        };
        const Wall& wall = scene.surface.wall(t);
        add(wall.back, wall.front == wall.back ? 0 : 1);
        if (wall.front != wall.back) add(wall.front, -1);
    }
    return measures;
}

std::map<MarkerId, double> measure_markers(const Scene& scene) {
    std::map<MarkerId, double> areas;
    for (const Triangle t : scene.surface.all<3>()) {
        if (const MarkerId marker = scene.surface.wall(t).marker; marker != unmarked)
            areas[marker] += wall_area(scene, t);
    }
    return areas;
}

}  // namespace tomomesh::analysis
