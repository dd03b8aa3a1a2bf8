#include "tomomesh/repair/cut/contact.hpp"

#include <fmt/core.h>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/geometry/search/prism.hpp"
#include "tomomesh/repair/enclosed_volume.hpp"

namespace tomomesh::repair {
namespace {

bool is_near_plane(const TrianglePoints& t, const TrianglePoints& plane, double reach) {
    const Vec3 normal = unit_normal(plane);
    return std::ranges::all_of(
        t, [&](const Vec3& p) { return std::abs(dot(p - plane[0], normal)) < reach; });
}

bool lie_on_each_other(const TrianglePoints& a, const TrianglePoints& b, double reach) {
    constexpr double parallel_cosine = 0.999;  // 2.6 degrees; steeper walls cross cleanly
    if (std::abs(dot(unit_normal(a), unit_normal(b))) < parallel_cosine) return false;
    if (!(area(a) < area(b) ? is_near_plane(a, b, reach) : is_near_plane(b, a, reach)))
        return false;
    // The corners move this share of the way to the centroid, so that triangles which only meet
    // side by side do not count.
    constexpr double shrink = 0.02;
    TrianglePoints shrunk = a;
    for (Vec3& p : shrunk) p += shrink * (centroid(a) - p);
    if (certainly_separated({{0, 1, 2}, shrunk}, {{3, 4, 5}, b})) return false;
    return std::ranges::any_of(
        b, [&](const Vec3& p) { return orientation({a[0], a[1], a[2], p}) != 0; });
}

/// Each body's volume, which is negative if the body is wound inwards. A box's volume is infinite,
/// so that it counts as the largest.
std::vector<double> signed_volumes(const Bodies& bodies) {
    std::vector<EnclosedVolume> sums(bodies.all.size());
    for (std::size_t i = 0; i < bodies.list.size(); ++i)
        sums[static_cast<std::size_t>(bodies.list.walls[i].back)].add(bodies.list.points_of(i));
    std::vector<double> volumes(sums.size());
    for (std::size_t id = 0; id < sums.size(); ++id)
        volumes[id] = bodies.all[id].kind == BodyKind::box ? Box::infinity : sums[id].value();
    return volumes;
}

}  // namespace

Finding overlap_contacts(Bodies& bodies, double reach, const Progress& progress) {
    // The depth of the move, as a multiple of the reach. The wall must end up well past the other
    // wall, wherever within the reach that lies.
    constexpr double overlap_depth = 4;
    constexpr std::size_t check_every = 256;  // triangles; a cancel is then seen at once
    TriangleList& list = bodies.list;
    const std::vector<double> volumes = signed_volumes(bodies);
    const auto volume_of = [&](std::size_t triangle) {
        return volumes[static_cast<std::size_t>(list.walls[triangle].back)];
    };
    const auto rank = [&](std::size_t triangle) {
        return std::pair(static_cast<float>(std::abs(volume_of(triangle)) / std::pow(reach, 3)),
                         list.walls[triangle].back);
    };
    const auto is_shell = [&](std::size_t triangle) {
        return bodies[list.walls[triangle].back].kind != BodyKind::sheet;
    };
    const auto reach_of = [&](std::size_t triangle) {
        return reach * bodies.scale_at(list.walls[triangle]);
    };
    const BoxTree tree = index_triangles(list.points, list.triangles);
    const auto touching =
        parallel_collect<std::size_t>(list.size(), [&](std::size_t i, auto& found) {
            if (i % check_every == 0) progress.check();
            const TrianglePoints own = list.points_of(i);
            if (is_shell(i) && tree.any(bounds(own).padded(reach), [&](std::uint32_t j) {
                    return list.walls[j].back != list.walls[i].back && rank(i) < rank(j) &&
                           is_shell(j) && lie_on_each_other(own, list.points_of(j), reach_of(i));
                })) {
                found.push_back(i);
            }
        });
    if (touching.empty()) return {.kind = "contact_closed", .count = 0};

    double deepest = 0;
    std::vector<Vec3> steps(list.points.size());
    for (const std::size_t i : touching) {
        const double depth = overlap_depth * reach_of(i);
        deepest = std::max(deepest, depth);
        const Vec3 outwards = (volume_of(i) < 0 ? -1 : 1) * unit_normal(list.points_of(i));
        for (const std::uint32_t point : list.triangles[i])
            extend_along(steps[point], outwards, depth);
    }
    for (std::size_t i = 0; i < steps.size(); ++i) list.points[i] += steps[i];
    return {"contact_closed",
            fmt::format("joined {} triangles to a wall that they almost touched", touching.size()),
            touching.size(), centroid(list.points_of(touching[0])), deepest};
}

}  // namespace tomomesh::repair
