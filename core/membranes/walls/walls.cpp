#include "tomomesh/membranes/walls/walls.hpp"

#include "tomomesh/condition/remesh.hpp"
#include "tomomesh/membranes/sampling/thickness.hpp"
#include "tomomesh/membranes/walls/clusters.hpp"
#include "tomomesh/membranes/walls/fitting.hpp"
#include "tomomesh/membranes/walls/reporting.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::membranes {
namespace {

/// A smaller sheet, in square voxels, is a fragment that would cost more elements than it tells.
constexpr double least_sheet_area = 100;

/// Walls of more voxel faces than this are coarsened, since meshing would not follow their single
/// voxels anyway, and clipping them to a box or drawing them would take most of the time.
constexpr double most_fine_faces = 400'000;

/// What is done to the walls that the voxels give.
struct Finish {
    int smoothing = 0;  // in passes
    bool coarsens = false;
};

/// Seen walls take the numbers of their labels. Inferred ones follow the highest label.
std::map<Provenance, MarkerId> add_markers(const std::vector<Provenance>& provenance,
                                           const std::map<RegionId, Material>& labels,
                                           voxels::Extraction& result) {
    std::map<Provenance, MarkerId> ids;
    for (const Provenance& row : provenance) {
        if (row.kind != Provenance::other) ids.try_emplace(row);
    }
    MarkerId last = labels.rbegin()->first;
    for (auto& [row, id] : ids) {
        const auto& [name, colour] = labels.at(row.membrane);
        id = row.kind == Provenance::seen ? row.membrane : ++last;
        result.markers[id] =
            row.kind == Provenance::seen
                ? Marker{.name = name, .colour = colour}
                : Marker{name + (row.kind == Provenance::bridge ? "_bridge" : "_end"),
                         MarkerKind::cap};
    }
    return ids;
}

/// For each of a cluster's labels, the first of its labels that lies in the same region.
std::vector<RegionId> first_labels_of_regions(const Cluster& cluster, const FilledImage& filled) {
    std::map<RegionId, RegionId> by_region;
    std::vector<RegionId> firsts;
    firsts.reserve(cluster.labels.size());
    for (const RegionId label : cluster.labels)
        firsts.push_back(
            by_region.try_emplace(filled.region(label).number, firsts.size()).first->second);
    return firsts;
}

/// The walls of a cluster, with the cluster's own labels on their sides.
/// Of a slab, only the face that lies on the membrane stays, as a sheet.
MarkedWalls mark_by_provenance(Surface surface, const Cluster& cluster, const FilledImage& filled,
                               const MidSurface& mid) {
    const auto region = [&](RegionId label) -> const NumberedRegion& {
        return filled.region(cluster.labels[static_cast<std::size_t>(label)]);
    };
    const std::vector<Provenance> all =
        find_provenance(surface, mid, filled.box, filled.beam, [&](const Wall& wall) {
            return region(wall.front).is_solid || region(wall.back).is_solid;
        });
    std::uint32_t count = 0;
    const auto pieces = number_pieces(surface, count, [&](Edge e) {
        const auto [a, b] = two_triangles(surface, e);
        return a && all[a.index()].kind == all[b.index()].kind;
    });
    std::vector<double> areas(count);
    for (const Triangle t : surface.all<3>()) areas[pieces[t.index()]] += area(surface.points(t));

    // A region and its slabs are one region from here on, and go by the first of their labels.
    const std::vector<RegionId> firsts = first_labels_of_regions(cluster, filled);
    MarkedWalls walls{flatten(surface)};
    std::vector<char> kept(all.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
        Wall& wall = walls.list.walls[i];
        for (RegionId* side : {&wall.front, &wall.back})
            *side = firsts[static_cast<std::size_t>(*side)];
        const bool is_sheet =
            all[i].kind == Provenance::seen && areas[pieces[i]] >= least_sheet_area;
        kept[i] = wall.front != wall.back || is_sheet ? 1 : 0;
        if (kept[i] != 0) walls.mark(wall, all[i]);
    }
    walls.list.keep(kept);
    walls.list.drop_unused_points();
    return walls;
}

MarkedWalls walls_of_cluster(const Cluster& cluster, const FilledImage& filled,
                             const Finish& finish, const Progress& progress) {
    Progress own(&progress);
    TriangleList net =
        voxels::extract_labels(cluster.volume, {}, {finish.smoothing}, own).triangles;
    for (Vec3& p : net.points) p += voxels::to_point(cluster.first);
    const MidSurface mid{.samples = cluster.samples,
                         .index = PointIndex(positions_of(cluster.samples))};
    MarkedWalls walls =
        mark_by_provenance(build_surface(std::exchange(net, {})), cluster, filled, mid);
    if (finish.smoothing == 0) return walls;
    fit_walls(walls, mid, own);
    if (finish.coarsens) condition::coarsen_voxel_walls(walls.list, Grid{}.steps, {}, {}, own);
    return walls;
}

/// All that `walls_of_cluster` depends on.
Key key_of_walls(const Cluster& cluster, const FilledImage& filled, const Finish& finish) {
    Key key =
        Key("walls").add(cluster.key).add(finish.smoothing).add(finish.coarsens).add(filled.beam);
    for (const HalfSpace& side : filled.box.sides) key.add(side.normal).add(side.point);
    for (const RegionId label : cluster.labels) key.add(filled.region(label).is_solid);
    for (const RegionId first : first_labels_of_regions(cluster, filled)) key.add(first);
    return key;
}

/// The walls of all clusters, with the numbers of the regions on their sides.
MarkedWalls walls_of_image(const FilledImage& filled, const MidSurface& mid, int smoothing,
                           Memo& memo, const Progress& progress) {
    const Finish finish{smoothing, count_faces(filled.volume) > most_fine_faces};
    const std::vector<Cluster> clusters = find_clusters(filled.volume, mid);
    std::vector<std::shared_ptr<const MarkedWalls>> parts(clusters.size());
    const auto make_part = [&](std::size_t i) {
        parts[i] = memo.get(key_of_walls(clusters[i], filled, finish), [&] {
            return walls_of_cluster(clusters[i], filled, finish, progress);
        });
    };
    parallel_for(clusters.size(), make_part, 1);
    MarkedWalls walls;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const auto number = [&](RegionId label) {
            return filled.region(clusters[i].labels[static_cast<std::size_t>(label)]).number;
        };
        const std::size_t first = walls.list.size();
        walls.list.append(parts[i]->list);
        for (Wall& wall : std::span(walls.list.walls).subspan(first)) {
            wall = {number(wall.front), number(wall.back), wall.marker};
            walls.mark(wall, parts[i]->provenance(wall));
        }
    }
    return walls;
}

/// Moves the caps out by a voxel where the box follows the image's side, so that it cuts there.
void reach_through_sides(const Polytope& box, const voxels::Index3& size, TriangleList& walls) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (const double sign : {-1.0, 1.0}) {
            const double border = sign < 0 ? -0.5 : size[axis] - 0.5;
            const auto follows = [&](const HalfSpace& side) {
                return sign * side.normal[axis] > 1 - 1e-9 &&
                       std::abs(side.point[axis] - border) < 0.5;
            };
            if (std::ranges::none_of(box.sides, follows)) continue;
            for (Vec3& p : walls.points) p[axis] += p[axis] == border ? sign : 0;
        }
    }
}

/// A cap's marker is its side of the working image, whose axes may differ from the file's.
MarkerId side_in_file(MarkerId cap, const Grid& working, const Grid& file) {
    const auto side = static_cast<std::size_t>(-cap - 1);
    const Vec3 step = side % 2 == 0 ? -working.steps[side / 2] : working.steps[side / 2];
    const Vec3 along = file.index(file.origin + step);
    const int axis =
        std::ranges::max({0, 1, 2}, {}, [&](std::size_t a) { return std::abs(along[a]); });
    return -1 - 2 * axis - (along[static_cast<std::size_t>(axis)] > 0 ? 1 : 0);
}

}  // namespace

void make_walls(const FilledImage& filled, const Segmentation& segmentation, const MidSurface& mid,
                int smoothing, Closing& closing, Memo& memo, const Progress& progress) {
    voxels::Extraction& result = closing.walls;
    for (const NumberedRegion& row : std::span(filled.regions).subspan(1))
        result.regions[row.number] = row.region;
    MarkedWalls walls = walls_of_image(filled, mid, smoothing, memo, progress);
    const auto ids = add_markers(walls.provenances, segmentation.labels, result);
    report_compartments(walls, filled, mid, closing);
    report_unused(walls, filled, segmentation, mid, result);

    for (Wall& wall : walls.list.walls) {
        if (wall.marker > unmarked) wall.marker = ids.at(walls.provenance(wall));
    }
    result.triangles = std::move(walls.list);
    reach_through_sides(filled.box, filled.volume.size(), result.triangles);
    for (Vec3& p : result.triangles.points) p = filled.grid.position(p);
    if (filled.grid.signed_voxel_volume() < 0) {
        for (TriangleIndices& t : result.triangles.triangles) std::swap(t[1], t[2]);
    }
    for (Wall& wall : result.triangles.walls) {
        if (wall.marker < unmarked)
            wall.marker = side_in_file(wall.marker, filled.grid, segmentation.grid);
    }
}

}  // namespace tomomesh::membranes
