#pragma once

#include "checks.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/model/lists.hpp"

// Made-up membranes, and what a closed scene says about them.

namespace tomomesh {

using Texts = std::vector<std::string>;

inline std::map<std::string, Value> closing(std::map<std::string, Value> values = {}) {
    values.try_emplace("membranes", Texts{"all"});
    return values;
}

/// Whether a point lies in a membrane of three voxels round a sphere.
inline bool on_sphere(const Vec3& p, const Vec3& centre, double radius) {
    return std::abs(distance(p, centre) - radius) < 1.5;
}

/// The region behind the first wall that a ray from the point meets.
inline RegionId region_at(const Scene& scene, const Vec3& point) {
    const Vec3 direction = normalized({0.53, 0.31, 0.79});
    double nearest = Box::infinity;
    RegionId region = outside;
    for (const Triangle t : scene.surface.all<3>()) {
        const TrianglePoints points = scene.surface.points(t);
        const auto hit = hit_plane(point, direction, points);
        if (!hit || hit->margin < 0 || hit->along < 0 || hit->along > nearest) continue;
        nearest = hit->along;
        const Wall& wall = scene.surface.wall(t);
        region = dot(area_normal(points), direction) > 0 ? wall.back : wall.front;
    }
    return region;
}

inline double marked_area(const Scene& scene, const std::string& name) {
    for (const auto& [id, area] : measure_markers(scene.surface)) {
        if (scene.legend.marker_name(id) == name) return area;
    }
    return 0;
}

#define EXPECT_WITHIN(value, wanted, share) EXPECT_NEAR(value, wanted, (share) * (wanted))

}  // namespace tomomesh
