#include "tomomesh/tetra/improving/shortfall.hpp"

#include <fmt/core.h>

#include "tomomesh/edit/shape.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/tetra/improving/workspace.hpp"

namespace tomomesh::tetra {
namespace {

using Shortfall = Shortfalls::Shortfall;
using ShortfallReason = Shortfalls::Reason;

/// The sharpest angle at which two walls meet on an edge at this vertex, in degrees.
double sharpest_wedge(const Surface& walls, Vertex v) {
    double sharpest = 180;
    for (const Edge e : walls.cofaces(v)) {
        const auto [a, b] = walls.vertices(e);
        const auto normal = [&](Triangle t) {
            return area_normal(walls.points(Corners{a, b, opposite(walls, t, e)}));
        };
        for (const Triangle t : walls.cofaces(e)) {
            for (const Triangle u : walls.cofaces(e)) {
                if (t < u)
                    sharpest = std::min(sharpest, degrees(angle_between(normal(t), normal(u))));
            }
        }
    }
    return sharpest;
}

/// The wall triangles at unfinished vertices, with the mesh's numbers as their keys.
Surface walls_round_unfinished(const blocks::FlatMesh& mesh) {
    Surface walls;
    for (const blocks::FlatTriangle& triangle : mesh.triangles) {
        if (std::ranges::any_of(triangle.corners,
                                [&](std::uint32_t v) { return mesh.states[v].is_unfinished; }))
            walls.insert(triangle.corners);
    }
    for (const Vertex v : walls.all<1>()) walls[v].position = mesh.points[walls.key(v)];
    return walls;
}

Shortfall diagnose(const Surface& walls, const TetIndices& corners, const TetPoints& points,
                   double max_volume, double target) {
    double wedge = 180;
    double shape = 1;
    int on_walls = 0;
    for (const std::uint32_t v : corners) {
        const Vertex wall = walls.find(std::array{v});
        if (!wall) continue;
        ++on_walls;
        wedge = std::min(wedge, sharpest_wedge(walls, wall));
        shape = std::min(shape, edit::worst_shape(walls, wall));
    }
    const double wall_angle = degrees(std::asin(shape));
    const double angle = degrees(std::asin(std::clamp(least_dihedral_sine(points), 0.0, 1.0)));
    const Vec3 where = centroid(points);
    if (wedge < target) return {angle, ShortfallReason::wedge, wedge, where};
    if (wall_angle < target) return {angle, ShortfallReason::wall_triangle, wall_angle, where};
    if (on_walls == 4) return {angle, ShortfallReason::thin, 0, where};
    // Most edits create a tetrahedron of up to twice the volume, which the limit may forbid.
    const bool near_limit = 2 * signed_volume(points) > max_volume;
    return {angle, near_limit ? ShortfallReason::too_large : ShortfallReason::stuck, 0, where};
}

std::string describe_reason(const Shortfall& worst) {
    switch (worst.reason) {
        case ShortfallReason::wedge:
            return fmt::format("walls meet at {:.1f}°", worst.wall_angle);
        case ShortfallReason::wall_triangle:
            return fmt::format("a wall triangle has an angle of {:.1f}°", worst.wall_angle);
        case ShortfallReason::thin:
            return "all four corners are on walls, which cannot move further without changing the "
                   "region's volume or exceeding the tolerance";
        case ShortfallReason::too_large:
            return "the largest volume allowed leaves no room for a better shape";
        case ShortfallReason::stuck:
            break;
    }
    return "no local change to the mesh gives a better shape";
}

}  // namespace

void Shortfalls::add(const blocks::FlatMesh& mesh, const Legend& legend) {
    // In degrees. An angle this close to the target would be printed as the target itself.
    constexpr double last_digit = 0.05;
    const Surface walls = walls_round_unfinished(mesh);
    const VolumeLimits limits(legend);
    std::vector<char> is_unfinished(mesh.states.size());
    std::ranges::transform(mesh.states, is_unfinished.begin(),
                           [](const auto& state) { return state.is_unfinished; });
    for (std::size_t t = 0; t < mesh.tets.size(); ++t) {
        const TetIndices& corners = mesh.tets[t];
        if (!std::ranges::all_of(corners, [&](std::uint32_t v) { return is_unfinished[v] != 0; }))
            continue;
        Shortfall own =
            diagnose(walls, corners, mesh.points_of(corners), limits(mesh.regions[t]), target_);
        if (own.angle > target_ - last_digit) continue;
        Shortfall& worst = by_reason_[own.reason];
        own.count = ++worst.count;
        if (own.angle < worst.angle) worst = own;
    }
}

std::vector<Finding> Shortfalls::findings() const {
    std::vector<Shortfall> worst_first;
    worst_first.reserve(by_reason_.size());
    for (const auto& row : by_reason_) worst_first.push_back(row.second);
    std::ranges::stable_sort(worst_first, {}, &Shortfall::angle);
    std::vector<Finding> findings;
    findings.reserve(worst_first.size());
    for (const Shortfall& worst : worst_first) {
        findings.push_back(
            {"target_dihedral_missed",
             fmt::format("{} short of the {:g}° target, down to {:.1f}° where {}",
                         worst.count == 1 ? "1 tetrahedron falls"
                                          : fmt::format("{} tetrahedra fall", worst.count),
                         target_, worst.angle, describe_reason(worst)),
             worst.count, worst.position});
    }
    return findings;
}

}  // namespace tomomesh::tetra
