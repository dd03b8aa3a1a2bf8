#include "tomomesh/repair/cut/rebuild.hpp"

#include <fmt/core.h>

#include <map>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/repair/enclosed_volume.hpp"
#include "tomomesh/voxels/labels.hpp"
#include "tomomesh/voxels/row_crossings.hpp"

namespace tomomesh::repair {
namespace {

/// Where a row of voxels passes through a shell.
struct RowCrossing {
    std::size_t row;
    double x;
    int step;  // of the winding number

    friend auto operator<=>(const RowCrossing&, const RowCrossing&) = default;
};

/// Where the winding does not close along a row, the even-odd rule decides.
void fill_rows(const std::vector<RowCrossing>& crossings, RegionId id, BodyKind kind,
               voxels::LabelVolume& volume) {
    for (auto first = crossings.begin(); first != crossings.end();) {
        const auto last = std::find_if(first, crossings.end(),
                                       [&](const RowCrossing& p) { return p.row != first->row; });
        int total = 0;
        for (auto p = first; p != last; ++p) total += p->step;
        const bool even_odd = total != 0 || kind == BodyKind::walled;
        const voxels::Index3 row = volume.voxel_in_row(first->row, 0);
        int winding = 0;
        for (auto p = first; p + 1 != last; ++p) {
            winding = even_odd ? 1 - winding : winding + p->step;
            const voxels::Run run{static_cast<int>(std::ceil(p->x)),
                                  static_cast<int>(std::ceil(p[1].x)), id};
            if (run.begin < run.end && (kind == BodyKind::offset ? winding > 0 : winding != 0))
                volume.paint(row[1], row[2], run);
        }
        first = last;
    }
}

struct BodyShell {
    std::vector<std::size_t> triangles;
    Box box;
    double area = 0;
    EnclosedVolume volume;
};

std::map<RegionId, BodyShell> choose_shells(const Bodies& bodies, const std::vector<Vec3>& places,
                                            double reach) {
    std::map<RegionId, BodyShell> shells;
    std::map<RegionId, bool> near;
    for (std::size_t i = 0; i < bodies.list.size(); ++i) {
        const RegionId id = bodies.list.walls[i].back;
        if (bodies[id].kind == BodyKind::sheet || bodies[id].kind == BodyKind::box) continue;
        const TrianglePoints p = bodies.list.points_of(i);
        BodyShell& shell = shells[id];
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

Grid grid_for(const std::map<RegionId, BodyShell>& shells, double voxel) {
    constexpr double most_faces = 1e6;     // of voxels on the walls; bounds the result's size
    constexpr double longest_side = 2000;  // in voxels; bounds the number of rows
    Box box;
    double area = 0;
    for (const auto& [id, shell] : shells) {
        box.add(shell.box);
        area += shell.area;
    }
    voxel = std::max({voxel, std::sqrt(area / most_faces), box.diagonal() / longest_side});
    // The margin is in voxels. Its odd values keep the rows clear of the edges of regular shapes.
    // The added voxels leave an empty layer on the far side too.
    constexpr Vec3 margin{1.4871, 1.5137, 1.4943};
    constexpr std::size_t added_voxels = 5;
    Grid grid{{}, box.low - voxel * margin, {{{voxel, 0, 0}, {0, voxel, 0}, {0, 0, voxel}}}};
    for (std::size_t axis = 0; axis < 3; ++axis)
        grid.size[axis] = static_cast<std::size_t>(box.size()[axis] / voxel) + added_voxels;
    return grid;
}

voxels::LabelVolume voxelize(const Bodies& bodies, const std::map<RegionId, BodyShell>& shells,
                             const Grid& grid, const Progress& progress) {
    voxels::LabelVolume volume({static_cast<int>(grid.size[0]), static_cast<int>(grid.size[1]),
                                static_cast<int>(grid.size[2])});
    std::vector<RegionId> order;
    order.reserve(shells.size());
    for (const auto& [id, shell] : shells) order.push_back(id);
    // Smaller bodies are painted over larger ones.
    std::ranges::stable_sort(order, std::greater<>(),
                             [&](RegionId id) { return std::abs(shells.at(id).volume.value()); });
    for (const RegionId id : order) {
        progress.check();
        std::vector<RowCrossing> crossings;
        for (const std::size_t i : shells.at(id).triangles) {
            TrianglePoints p = bodies.list.points_of(i);
            for (Vec3& corner : p) corner = (corner - grid.origin) / grid.steps[0].x;
            voxels::for_each_row_crossing(p, volume, [&](std::size_t row, double x) {
                crossings.push_back({row, x, area_normal(p).x < 0 ? 1 : -1});
            });
        }
        std::sort(crossings.begin(), crossings.end());
        fill_rows(crossings, id, bodies[id].kind, volume);
    }
    return volume;
}

/// Finds the corner of a shell that lies furthest outside the rebuilt surface, such as the tip of a
/// part thinner than a voxel. Corners deep inside were on walls that crossed, and are no loss.
Finding furthest_loss(const BodyShell& shell, const TriangleList& old, const TriangleList& rebuilt,
                      const BoxTree& tree, const voxels::LabelVolume& volume, const Grid& grid) {
    Finding loss{"body_rebuilt"};
    for (const std::size_t i : shell.triangles) {
        for (const Vec3& p : old.points_of(i)) {
            const Vec3 index = grid.index(p);
            const auto whole = [](double x) { return static_cast<int>(std::lround(x)); };
            if (volume.at({whole(index.x), whole(index.y), whole(index.z)}) != outside) continue;
            double nearest = Box::infinity;
            tree.search(p, nearest, [&](std::uint32_t t) {
                nearest = std::min(nearest, squared_distance(p, rebuilt.points_of(t)));
            });
            if (std::sqrt(nearest) > loss.distance)
                std::tie(loss.position, loss.distance) = std::pair{p, std::sqrt(nearest)};
        }
    }
    return loss;
}

}  // namespace

void rebuild(Bodies& bodies, const std::vector<Vec3>& places, double voxel, double most_loss,
             const Legend& legend, std::vector<Finding>& findings, Progress& progress) {
    const std::map<RegionId, BodyShell> shells = choose_shells(bodies, places, voxel);
    if (shells.empty()) return;
    const Grid grid = grid_for(shells, voxel);
    constexpr std::size_t least_island = 8;  // voxels; smaller ones are the aliasing of thin parts
    const voxels::LabelVolume volume = voxelize(bodies, shells, grid, progress);
    const TriangleList extracted =
        voxels::extract_labels(volume, grid, {.min_island = least_island}, progress).triangles;

    const TriangleList old = bodies.list;
    const BoxTree tree = index_triangles(old.points, old.triangles);
    std::vector<char> kept(old.size());
    for (std::size_t i = 0; i < kept.size(); ++i)
        kept[i] = static_cast<char>(!shells.contains(old.walls[i].back));
    bodies.list.keep(kept);
    const auto offset = static_cast<std::uint32_t>(old.points.size());
    bodies.list.points.insert(bodies.list.points.end(), extracted.points.begin(),
                              extracted.points.end());
    std::map<RegionId, Finding> moves;
    for (std::size_t i = 0; i < extracted.size(); ++i) {
        progress.check();
        Wall wall = extracted.walls[i];
        const Vec3 middle = centroid(extracted.points_of(i));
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
        const auto& [a, b, c] = extracted.triangles[i];
        bodies.add_wall({a + offset, b + offset, c + offset}, wall, outside);
    }
    const BoxTree new_tree = index_triangles(extracted.points, extracted.triangles);
    for (const auto& [id, shell] : shells) {
        progress.check();
        bodies[id].kind = BodyKind::offset;
        const Finding loss = furthest_loss(shell, old, extracted, new_tree, volume, grid);
        if (loss.distance > most_loss * bodies[id].scale) {
            throw InputError(
                fmt::format("the crossings of {} could not be cut, and rebuilding it on voxels "
                            "would lose a "
                            "thin part at {}. Leave that place out with --box, or give --rebuild "
                            "to accept the loss.",
                            legend.region_name(bodies[id].object), to_string(*loss.position)),
                loss.position);
        }
        if (!moves.contains(id)) continue;
        if (loss.distance > moves[id].distance) moves[id] = loss;
        moves[id].message = fmt::format(
            "rebuilt {} from its winding number on voxels of {:.3g}; it moved by up to {:.3g}",
            legend.region_name(bodies[id].object), grid.steps[0].x, moves[id].distance);
        findings.push_back(moves[id]);
    }
}

}  // namespace tomomesh::repair
