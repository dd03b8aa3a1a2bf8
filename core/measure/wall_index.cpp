#include "tomomesh/measure/wall_index.hpp"

#include "tomomesh/geometry/distance.hpp"

namespace tomomesh::measure {

WallSet walls_where(const Surface& surface, const std::function<bool(const Wall&)>& test) {
    WallSet walls(surface.index_bound<3>());
    for (const Triangle t : surface.all<3>()) walls[t.index()] = test(surface.wall(t)) ? 1 : 0;
    return walls;
}

WallSet all_walls(const Surface& surface) {
    return walls_where(surface, [](const Wall&) { return true; });
}

bool is_artificial(const Legend& legend, MarkerId marker) {
    const auto found = legend.markers.find(marker);
    return found != legend.markers.end() &&
           (found->second.kind == MarkerKind::cap || found->second.kind == MarkerKind::box_side);
}

WallSet seen_walls(const Surface& surface, const Legend& legend) {
    return walls_where(surface,
                       [&](const Wall& wall) { return !is_artificial(legend, wall.marker); });
}

std::vector<char> corners_in(const Surface& surface, const WallSet& walls, bool flag) {
    std::vector<char> corners(surface.index_bound<1>());
    for (const Triangle t : surface.all<3>()) {
        if ((walls[t.index()] != 0) != flag) continue;
        for (const Vertex v : surface.vertices(t)) corners[v.index()] = 1;
    }
    return corners;
}

WallIndex::WallIndex(const Surface& surface, const WallSet& walls) : surface_(&surface) {
    std::vector<Box> boxes;
    for (const Triangle t : surface.all<3>()) {
        if (walls[t.index()] == 0) continue;
        triangles_.push_back(t);
        boxes.push_back(bounds(points_.emplace_back(surface.points(t))));
    }
    tree_ = BoxTree(boxes);
}

std::optional<WallIndex::Hit> WallIndex::nearest(const Vec3& point, double reach) const {
    Triangle found;
    double least = reach * reach;
    tree_.search(point, least, [&](std::uint32_t i) {
        const double away = squared_distance(point, points_[i]);
        if (away > least) return;
        least = away;
        found = triangles_[i];
    });
    return found ? std::optional(Hit{found, std::sqrt(least)}) : std::nullopt;
}

double WallIndex::distance_to(const Vec3& point) const {
    return nearest(point).value_or(Hit{{}, Box::infinity}).distance;
}

std::optional<WallIndex::Hit> WallIndex::cast(const Vec3& start, const Vec3& direction,
                                              const std::function<bool(Triangle)>& counts) const {
    // Triangles are enlarged by this barycentric margin, so that no ray slips through an edge.
    constexpr double overlap = 1e-9;
    Hit first{{}, Box::infinity};
    tree_.cast(start, direction, first.distance, [&](std::uint32_t i) {
        const auto hit = hit_plane(start, direction, points_[i]);
        if (hit && hit->margin >= -overlap && hit->along > 0 && hit->along < first.distance &&
            counts(triangles_[i]))
            first = {triangles_[i], hit->along};
    });
    return first.triangle ? std::optional(first) : std::nullopt;
}

RegionId WallIndex::region_at(const Vec3& point) const {
    // A ray in any direction finds the region. This direction avoids the axes and diagonals of a
    // voxel grid.
    const Vec3 direction = normalized({0.53, 0.31, 0.79});
    const auto hit = cast(point, direction, [](Triangle) { return true; });
    if (!hit) return outside;
    const Wall& wall = surface_->wall(hit->triangle);
    const bool behind = dot(area_normal(surface_->points(hit->triangle)), direction) > 0;
    return behind ? wall.back : wall.front;
}

}  // namespace tomomesh::measure
