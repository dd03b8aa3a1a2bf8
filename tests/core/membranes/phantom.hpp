#pragma once

#include "label_images.hpp"
#include "tomomesh/geometry/distance.hpp"

// Made-up membranes, and what a closed scene says about them.

namespace tomomesh {

inline constexpr Vec3 sphere_centre{24.3, 23.6, 24.1};
inline constexpr double sphere_radius = 18;

inline Image sphere_where(const std::function<bool(const Vec3&)>& is_seen) {
    return make_image({48, 48, 48}, [&](const Vec3& p) {
        return on_sphere(p, sphere_centre, sphere_radius) && is_seen(p - sphere_centre) ? 5 : 0;
    });
}

inline Image sphere_band() {
    return sphere_where([](const Vec3& d) { return std::abs(d.z + 0.1) < 11.5; });
}

/// What a tilt series of 45 degrees about y leaves of a wall with this normal.
inline bool is_in_wedge(const Vec3& normal) {
    return std::abs(normal.z) < std::abs(normal.x) && std::abs(normal.x) > 0.15 * norm(normal);
}

/// Spheres as two facing arcs each.
inline Image arcs_of(const std::array<std::size_t, 3>& size,
                     const std::vector<std::pair<Vec3, double>>& spheres) {
    return make_image(size, [&](const Vec3& p) {
        return std::ranges::any_of(spheres, [&](const auto& sphere) {
            return on_sphere(p, sphere.first, sphere.second) && is_in_wedge(p - sphere.first);
        });
    });
}

inline std::map<std::string, operations::Value> closing_flat(
    std::map<std::string, operations::Value> values = {}) {
    values["ends"] = std::string("flat");
    return closing(std::move(values));
}

inline double figure(const Report& report, const std::string& key) {
    const auto found = std::ranges::find(report.figures, key, &Figure::key);
    return found == report.figures.end() ? NAN : found->value;
}

/// A number from the environment, for longer runs of a property test.
inline double setting(const char* name, double otherwise) {
    const char* given = std::getenv(name);
    return given != nullptr ? std::stod(given) : otherwise;
}

/// Upright sheets at these places along x, none of which reaches the image's sides.
inline Image sheet_stack(const std::vector<double>& places) {
    return make_image({72, 64, 64}, [&](const Vec3& p) {
        const bool within = std::max(std::abs(p.y - 31.5), std::abs(p.z - 31.5)) < 25;
        return within && std::ranges::any_of(places, [&](double x) {
                   return std::abs(p.x + 0.1 * (p.y - 31.5) - x) < 1;
               });
    });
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

}  // namespace tomomesh
