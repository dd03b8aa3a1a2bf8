#include "tomomesh/membranes/sampling/strokes.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/geometry/distance.hpp"

namespace tomomesh::membranes {
namespace {

/// A stroke that is meant to touch a membrane ends within this many voxels of it. A stroke also has
/// the weight of a strip of membrane of this width.
constexpr double pen_reach = 12;

/// Points along a line, `site_spacing` apart.
std::vector<Vec3> evenly_along(const std::vector<Vec3>& line, const Grid& grid) {
    std::vector<Vec3> points;
    double next = 0;  // how far into the present segment the next point lies
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Vec3 from = grid.index(line[i - 1]);
        const Vec3 along = grid.index(line[i]) - from;
        while (next < norm(along)) {
            points.push_back(from + next * normalized(along));
            next += site_spacing;
        }
        next -= norm(along);
    }
    return points;
}

void merge_sides(std::uint32_t kept, std::uint32_t gone, MidSurface& mid) {
    if (kept == gone) return;
    mid.sides[kept].bits += mid.sides[gone].bits;
    for (auto* list : {&mid.samples, &mid.sites}) {
        for (MidSample& point : *list) {
            if (point.front == gone) point.front = kept;
            if (point.back == gone) point.back = kept;
        }
    }
}

}  // namespace

void erase_along(const EraserStroke& stroke, const Grid& grid, voxels::LabelVolume& membranes) {
    const double radius = stroke.radius / norm(grid.steps[0]);
    std::vector<Vec3> line;
    Box box;
    for (const Vec3& p : stroke.points) box.add(line.emplace_back(grid.index(p)));
    box = box.padded(radius);
    std::vector<voxels::Index3> erased;
    membranes.for_each_run([&](const voxels::Run& run, int j, int k) {
        for (int i = run.begin; i < run.end; ++i) {
            const Vec3 p = voxels::to_point({i, j, k});
            bool is_near = false;
            for (std::size_t n = 0; box.contains(p) && n < line.size() && !is_near; ++n)
                is_near =
                    distance(p, closest_on_segment(p, line[n], line[n == 0 ? 0 : n - 1])) <= radius;
            if (is_near) erased.push_back({i, j, k});
        }
    });
    if (erased.empty()) {
        throw InputError(
            fmt::format("the stroke of --erase from {} touches no membrane. Move it, or "
                        "give it a larger radius",
                        to_string(stroke.points.front())),
            stroke.points.front());
    }
    for (const voxels::Index3& voxel : erased) membranes.paint(voxel, outside);
}

void draw_along(const PenStroke& stroke, const Vec3& across, const Grid& grid, MidSurface& mid) {
    const std::vector<Vec3> points = evenly_along(stroke.points, grid);
    const Vec3 up = normalized(grid.index(grid.origin + across));
    if (points.size() < 3) {
        throw InputError(
            fmt::format("the stroke of --draw from {} is only a few voxels long. Draw a "
                        "longer one",
                        to_string(stroke.points.front())),
            stroke.points.front());
    }
    const auto nearest = [&](const Vec3& p) {
        return mid.samples[*mid.index.nearest(p, Box::infinity)];
    };
    const RegionId label =
        nearest(std::ranges::min({points.front(), points.back()}, {}, [&](const Vec3& p) {
            return distance(p, nearest(p).position);
        })).label;
    const auto front = static_cast<std::uint32_t>(mid.sides.size());
    Key key("stroke");
    const std::size_t first = mid.sites.size();
    for (std::size_t i = 0; i < points.size(); ++i) {
        key.add(points[i]);
        // A chord of several points evens out the shaking of the hand.
        const Vec3 tangent = normalized(points[std::min(i + 3, points.size() - 1)] -
                                        points[i - std::min<std::size_t>(i, 3)]);
        const MidSample site{.position = points[i],
                             .normal = normalized(cross(tangent, up)),
                             .front = front,
                             .back = front + 1,
                             .label = label,
                             .is_drawn = true,
                             .area = pen_reach * site_spacing};
        mid.sites.push_back(site);
        for (const Vec3& outward :
             {up, -up, i == 0 ? -tangent : Vec3{}, i + 1 == points.size() ? tangent : Vec3{}}) {
            if (outward != Vec3{})
                mid.sites.push_back(
                    {site.position + outward, site.normal, outward, front, front + 1, label, true});
        }
    }
    mid.sides.insert(mid.sides.end(), {Key(key).add(0), Key(key).add(1)});
    for (const std::size_t end : {first, mid.sites.size() - 1}) {
        const MidSample own = mid.sites[end];
        MidSample touched = nearest(own.position);
        const double cosine = dot(own.normal, touched.normal);
        if (cosine < 0) std::swap(touched.front, touched.back);
        if (distance(own.position, touched.position) > pen_reach || std::abs(cosine) < 0.5 ||
            own.front == touched.back)
            continue;
        merge_sides(touched.front, own.front, mid);
        merge_sides(touched.back, own.back, mid);
    }
}

}  // namespace tomomesh::membranes
