#include "tomomesh/repair/rebuild.hpp"

#include <fmt/core.h>

#include <map>

#include "tomomesh/geometry/crossings.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/repair/enclosed_volume.hpp"
#include "tomomesh/voxels/labels.hpp"

namespace tomomesh {
namespace {

/// Where a row of voxels passes through a shell.
struct Passage {
    std::size_t row;
    double x;
    int step;  // of the winding number

    friend auto operator<=>(const Passage&, const Passage&) = default;
};

/// The triangle is given in voxels.
void add_passages(const TrianglePoints& t, const LabelVolume& volume,
                  std::vector<Passage>& passages) {
    const Box box = bounds(t);
    for (auto k = static_cast<int>(std::ceil(box.low.z)); k <= box.high.z; ++k) {
        for (auto j = static_cast<int>(std::ceil(box.low.y)); j <= box.high.y; ++j) {
            const auto hit = hit_plane(to_point({0, j, k}), {1, 0, 0}, t);
            if (hit && hit->margin > 0)
                passages.push_back(
                    {volume.row_number(j, k), hit->along, area_normal(t).x < 0 ? 1 : -1});
        }
    }
}

/// Where the winding does not close along a row, passages count as in and out by turns.
void paint(const std::vector<Passage>& passages, RegionId id, BodyKind kind, LabelVolume& volume) {
    for (auto first = passages.begin(); first != passages.end();) {
        const auto last = std::find_if(first, passages.end(),
                                       [&](const Passage& p) { return p.row != first->row; });
        int total = 0;
        for (auto p = first; p != last; ++p) total += p->step;
        const bool by_turns = total != 0 || kind == BodyKind::walled;
        const Index3 row = volume.voxel_in_row(first->row, 0);
        int winding = 0;
        for (auto p = first; p + 1 != last; ++p) {
            winding = by_turns ? 1 - winding : winding + p->step;
            const Run run{static_cast<int>(std::ceil(p->x)), static_cast<int>(std::ceil(p[1].x)),
                          id};
            if (run.begin < run.end && (kind == BodyKind::offset ? winding > 0 : winding != 0))
                volume.paint(row[1], row[2], run);
        }
        first = last;
    }
}

struct Shell {
    std::vector<std::size_t> triangles;
    Box box;
    double area = 0;
    EnclosedVolume volume;
};

std::map<RegionId, Shell> choose_shells(const Bodies& bodies, const std::vector<Vec3>& places,
                                        double reach) {
    std::map<RegionId, Shell> shells;
    std::map<RegionId, bool> near;
    for (std::size_t i = 0; i < bodies.list.size(); ++i) {
        const RegionId id = bodies.list.walls[i].back;
        if (bodies[id].kind == BodyKind::sheet || bodies[id].kind == BodyKind::box) continue;
        const TrianglePoints p = bodies.list.points_of(i);
        Shell& shell = shells[id];
        shell.triangles.push_back(i);
        shell.box.add(bounds(p));
        shell.area += area(p);
        shell.volume.add(p);
        near[id] =
            near[id] || places.empty() || std::ranges::any_of(places, [&](const Vec3& place) {
                return bounds(p).padded(reach).contains(place);
            });
    }
    std::erase_if(shells, [&](const auto& entry) { return !near[entry.first]; });
    return shells;
}

Grid grid_for(const std::map<RegionId, Shell>& shells, double voxel) {
    constexpr double most_faces = 1e6;
    constexpr double longest_side = 2000;
    Box box;
    double area = 0;
    for (const auto& [id, shell] : shells) {
        box.add(shell.box);
        area += shell.area;
    }
    voxel = std::max({voxel, std::sqrt(area / most_faces), box.diagonal() / longest_side});
    // The odd offsets keep the rows clear of the edges of regular shapes.
    Grid grid{{},
              box.low - voxel * Vec3{1.4871, 1.5137, 1.4943},
              {{{voxel, 0, 0}, {0, voxel, 0}, {0, 0, voxel}}}};
    for (std::size_t axis = 0; axis < 3; ++axis)
        grid.size[axis] = static_cast<std::size_t>(box.size()[axis] / voxel) + 5;
    return grid;
}

LabelVolume sample(const Bodies& bodies, const std::map<RegionId, Shell>& shells, const Grid& grid,
                   const Progress& progress) {
    LabelVolume volume({static_cast<int>(grid.size[0]), static_cast<int>(grid.size[1]),
                        static_cast<int>(grid.size[2])});
    std::vector<RegionId> order;
    order.reserve(shells.size());
    for (const auto& [id, shell] : shells) order.push_back(id);
    // Smaller bodies are painted over larger ones.
    std::ranges::stable_sort(order, std::greater<>(),
                             [&](RegionId id) { return std::abs(shells.at(id).volume.value()); });
    for (const RegionId id : order) {
        progress.check();
        std::vector<Passage> passages;
        for (const std::size_t i : shells.at(id).triangles) {
            TrianglePoints p = bodies.list.points_of(i);
            for (Vec3& corner : p) corner = (corner - grid.origin) / grid.steps[0].x;
            add_passages(p, volume, passages);
        }
        std::sort(passages.begin(), passages.end());
        paint(passages, id, bodies[id].kind, volume);
    }
    return volume;
}

}  // namespace

void rebuild(Bodies& bodies, const std::vector<Vec3>& places, double voxel, const Legend& legend,
             std::vector<Finding>& findings, Progress& progress) {
    const std::map<RegionId, Shell> shells = choose_shells(bodies, places, voxel);
    if (shells.empty()) return;
    const Grid grid = grid_for(shells, voxel);
    const TriangleList fresh =
        extract_labels(sample(bodies, shells, grid, progress), grid, {.min_island = 8}, progress)
            .triangles;

    const TriangleList old = bodies.list;
    const BoxTree tree = index_triangles(old.points, old.triangles);
    std::vector<char> kept(old.size());
    for (std::size_t i = 0; i < kept.size(); ++i)
        kept[i] = static_cast<char>(!shells.contains(old.walls[i].back));
    bodies.list.keep(kept);
    const auto offset = static_cast<std::uint32_t>(old.points.size());
    bodies.list.points.insert(bodies.list.points.end(), fresh.points.begin(), fresh.points.end());
    std::map<RegionId, Finding> moves;
    for (std::size_t i = 0; i < fresh.size(); ++i) {
        Wall wall = fresh.walls[i];
        const Vec3 middle = centroid(fresh.points_of(i));
        double nearest = Box::infinity;
        tree.search(middle, nearest, [&](std::uint32_t t) {
            const double away = squared_distance(middle, old.points_of(t));
            if (kept[t] == 0 && away < nearest)
                std::tie(nearest, wall.marker) = std::pair{away, old.walls[t].marker};
        });
        for (const RegionId id : {wall.front, wall.back}) {
            if (std::sqrt(nearest) >= moves[id].distance)
                moves[id] = {"body_rebuilt", {}, 1, middle, std::sqrt(nearest)};
        }
        const auto& [a, b, c] = fresh.triangles[i];
        bodies.add_wall({a + offset, b + offset, c + offset}, wall, outside);
    }
    for (const auto& [id, shell] : shells) {
        bodies[id].kind = BodyKind::offset;
        if (!moves.contains(id)) continue;
        moves[id].message = fmt::format(
            "rebuilt {} from its winding number on voxels of {:.3g}; it moved by up to {:.3g}",
            legend.region_name(bodies[id].object), grid.steps[0].x, moves[id].distance);
        findings.push_back(moves[id]);
    }
}

}  // namespace tomomesh
