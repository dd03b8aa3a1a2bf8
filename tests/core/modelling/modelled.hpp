#pragma once

#include <gtest/gtest.h>

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/support/checks.hpp"
#include "tomomesh/support/shapes.hpp"

namespace tomomesh::testing {

using Values = std::map<std::string, operations::Value>;
using namespace std::string_literals;

inline constexpr double pi = std::numbers::pi;

inline operations::Value numbers(const Vec3& p) {
    return std::vector{p.x, p.y, p.z};
}

inline operations::Value point(double x, double y, double z) {
    return std::vector{x, y, z};
}

inline operations::Value plane(const Vec3& p, const Vec3& n) {
    return std::vector{p.x, p.y, p.z, n.x, n.y, n.z};
}

inline double ball_volume(double radius) {
    return 4 * pi / 3 * std::pow(radius, 3);
}

inline double cap_volume(double radius, double height) {
    return pi * height * height * (3 * radius - height) / 3;
}

/// What two balls have in common, whose centres are `apart`.
inline double lens_volume(double a, double b, double apart) {
    const double to_plane = (apart * apart + a * a - b * b) / (2 * apart);
    return cap_volume(a, a - to_plane) + cap_volume(b, b - (apart - to_plane));
}

inline TriangleList ball(const Vec3& centre, double radius) {
    return make_sphere(centre, radius, 4);
}

inline Scene repaired_scene(const std::vector<TriangleList>& objects) {
    Scene scene = scene_of(objects);
    run("repair", scene);
    return scene;
}

/// By name. Fails the test unless the scene is repaired: closed, marked and without defects.
inline std::map<std::string, double> volumes_of(const Scene& scene) {
    EXPECT_TRUE(scene.repaired);
    Progress progress;
    for (const Finding& defect : analysis::find_defects(scene.surface, progress))
        ADD_FAILURE() << defect.message << " at " << to_string(*defect.position);
    const TriangleList list = flatten(scene.surface);
    EXPECT_TRUE(std::ranges::all_of(
        list.walls, [&](const Wall& wall) { return scene.legend.markers.contains(wall.marker); }));
    std::map<std::string, double> volumes;
    for (const auto& [id, volume] : enclosed_volumes(list)) {
        if (id != outside) volumes[scene.legend.region_name(id)] = volume;
    }
    EXPECT_EQ(volumes.size(), scene.legend.regions.size());
    return volumes;
}

inline void expect_volumes(const Scene& scene, const std::map<std::string, double>& expected,
                           double share = 0.01) {
    std::map<std::string, double> volumes = volumes_of(scene);
    EXPECT_EQ(volumes.size(), expected.size());
    for (const auto& [name, volume] : expected)
        EXPECT_NEAR(volumes[name], volume, share * volume) << name;
}

inline double marked_area(const Scene& scene, const std::string& marker) {
    return area_of(flatten(scene.surface), scene.legend.find_marker(marker));
}

/// The error with which an operation is refused.
inline InputError refusal_of(const std::string& operation, Scene scene, const Values& values) {
    try {
        run(operation, scene, values);
    } catch (const InputError& error) {
        return error;
    }
    ADD_FAILURE() << operation << " was not refused";
    return InputError("", Vec3{});
}

inline bool says(const Error& error, const std::string& words) {
    return std::string(error.what()).find(words) != std::string::npos;
}

/// The triangles that pass a test, by their corners.
inline std::set<std::set<std::array<double, 3>>> triangles_of(
    const Scene& scene, const std::function<bool(const Vec3&)>& test) {
    std::set<std::set<std::array<double, 3>>> all;
    for (const Triangle t : scene.surface.all<3>()) {
        if (!test(centroid(scene.surface.points(t)))) continue;
        std::set<std::array<double, 3>> corners;
        for (const Vec3& p : scene.surface.points(t)) corners.insert({p.x, p.y, p.z});
        all.insert(corners);
    }
    return all;
}

}  // namespace tomomesh::testing
