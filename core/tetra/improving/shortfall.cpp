#include "tomomesh/tetra/improving/shortfall.hpp"

#include <fmt/core.h>

#include "tomomesh/edit/shape.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::tetra {
namespace {

enum class ShortfallReason : std::uint8_t { wedge, wall_triangle, thin, too_large, stuck };

struct Shortfall {
    double angle = Box::infinity;  // in degrees, from 0 or 180
    ShortfallReason reason = ShortfallReason::stuck;
    double wall_angle = 0;  // of the wedge or the triangle
    Vec3 position{};
    std::size_t count = 0;
    double tolerance = 0;  // of the walls there
};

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

Shortfall diagnose(const Workspace& work, Tet t, double target) {
    const VolumeMesh& mesh = work.mesh();
    const TetPoints points = mesh.points(t);
    double wedge = 180;
    double shape = 1;
    int on_walls = 0;
    for (const Vertex v : mesh.vertices(t)) {
        const Vertex wall = work.on_wall(v);
        if (!wall) continue;
        ++on_walls;
        wedge = std::min(wedge, sharpest_wedge(work.walls(), wall));
        shape = std::min(shape, edit::worst_shape(work.walls(), wall));
    }
    const double wall_angle = degrees(std::asin(shape));
    const double angle = degrees(std::asin(std::clamp(least_dihedral_sine(points), 0.0, 1.0)));
    const Vec3 where = centroid(points);
    if (wedge < target) return {angle, ShortfallReason::wedge, wedge, where};
    if (wall_angle < target) return {angle, ShortfallReason::wall_triangle, wall_angle, where};
    if (on_walls == 4) {
        return {.angle = angle,
                .reason = ShortfallReason::thin,
                .position = where,
                .tolerance = work.guard().tolerance(work.on_wall(mesh.vertices(t)[0]))};
    }
    // Most edits merge two tetrahedra's worth of volume somewhere.
    const bool near_limit = 2 * signed_volume(points) > work.max_volume(mesh[t].region);
    return {angle, near_limit ? ShortfallReason::too_large : ShortfallReason::stuck, 0, where};
}

std::string describe_reason(const Shortfall& worst) {
    switch (worst.reason) {
        case ShortfallReason::wedge:
            return fmt::format("walls meet at {:.1f}°", worst.wall_angle);
        case ShortfallReason::wall_triangle:
            return fmt::format("a wall triangle has an angle of {:.1f}°", worst.wall_angle);
        case ShortfallReason::thin:
            return fmt::format(
                "all four corners are on walls, which must keep the volume and may move by only "
                "{:.3g}",
                worst.tolerance);
        case ShortfallReason::too_large:
            return "the largest volume allowed leaves no room";
        case ShortfallReason::stuck:
            break;
    }
    return "no flip, move, contraction or insertion does better";
}

}  // namespace

std::vector<Finding> explain_shortfall(const Workspace& work, double target) {
    constexpr double last_digit = 0.05;  // of a degree: what is nearer would read as the target
    std::map<ShortfallReason, Shortfall> by_reason;
    for (const Tet t : work.tets_below(std::sin(radians(target)))) {
        Shortfall own = diagnose(work, t, target);
        if (own.angle > target - last_digit) continue;
        Shortfall& worst = by_reason[own.reason];
        own.count = ++worst.count;
        if (own.angle < worst.angle) worst = own;
    }
    std::vector<Shortfall> worst_first;
    worst_first.reserve(by_reason.size());
    for (const auto& row : by_reason) worst_first.push_back(row.second);
    std::ranges::stable_sort(worst_first, {}, &Shortfall::angle);
    std::vector<Finding> findings;
    findings.reserve(worst_first.size());
    for (const Shortfall& worst : worst_first) {
        findings.push_back(
            {"target_dihedral_missed",
             fmt::format("{} short of the {:g}° target, down to {:.1f}° where {}",
                         worst.count == 1 ? "1 tetrahedron falls"
                                          : fmt::format("{} tetrahedra fall", worst.count),
                         target, worst.angle, describe_reason(worst)),
             worst.count, worst.position});
    }
    return findings;
}

}  // namespace tomomesh::tetra
