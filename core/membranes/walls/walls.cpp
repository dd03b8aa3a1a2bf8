#include "tomomesh/membranes/walls/walls.hpp"

#include "tomomesh/membranes/walls/fitting.hpp"
#include "tomomesh/membranes/walls/reporting.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::membranes {
namespace {

/// A smaller sheet, in square voxels, is a fragment that would cost more elements than it tells.
constexpr double least_sheet_area = 100;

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

/// Of a slab, only the face that lies on the membrane stays, as a sheet.
MarkedWalls mark_by_provenance(Surface surface, const FilledImage& filled,
                               const Segmentation& segmentation, const MidSurface& mid,
                               voxels::Extraction& result) {
    const auto region = [&](RegionId label) -> const NumberedRegion& {
        return filled.regions[static_cast<std::size_t>(label) % filled.regions.size()];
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

    TriangleList list = flatten(surface);
    surface = {};
    MarkedWalls walls;
    std::vector<char> kept(list.size());
    for (std::size_t i = 0; i < list.size(); ++i) {
        Wall& wall = list.walls[i];
        wall = {region(wall.front).number, region(wall.back).number, wall.marker};
        const bool is_sheet =
            all[i].kind == Provenance::seen && areas[pieces[i]] >= least_sheet_area;
        kept[i] = wall.front != wall.back || is_sheet ? 1 : 0;
        if (kept[i] != 0) walls.provenance.push_back(all[i]);
    }
    list.keep(kept);
    const auto ids = add_markers(walls.provenance, segmentation.labels, result);
    for (std::size_t i = 0; i < list.size(); ++i) {
        if (ids.contains(walls.provenance[i])) list.walls[i].marker = ids.at(walls.provenance[i]);
    }
    walls.surface = build_surface(list);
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

void make_walls(FilledImage filled, const Segmentation& segmentation, const MidSurface& mid,
                int smoothing, Closing& closing, Progress& progress) {
    voxels::Extraction& result = closing.walls;
    for (const NumberedRegion& row : std::span(filled.regions).subspan(1))
        result.regions[row.number] = row.region;
    Surface surface =
        build_surface(voxels::extract_labels(filled.volume, {}, {smoothing}, progress).triangles);
    progress.begin("Marking the walls");
    MarkedWalls walls = mark_by_provenance(std::move(surface), filled, segmentation, mid, result);
    if (smoothing > 0) fit_walls(walls.surface, walls.provenance, mid, progress);
    report_compartments(walls, filled, mid, closing);
    report_unused(walls, filled, segmentation, mid, result);

    result.triangles = flatten(walls.surface);
    walls = {};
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
