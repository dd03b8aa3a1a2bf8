#include "tomomesh/runner/large/large_output.hpp"

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/hdf5/xdmf_writer.hpp"
#include "tomomesh/model/numbering.hpp"
#include "tomomesh/model/walls.hpp"
#include "tomomesh/tetra/improving/shortfall.hpp"

namespace tomomesh::runner {
namespace {

using blocks::FlatMesh;
using blocks::FlatTriangle;
using voxels::Index3;

/// So many edges give their median to a fraction of a percent.
constexpr std::size_t sampled_edges = 100'000;

/// A tile without the tetrahedra that others write, or the walls that bound none.
struct OwnTile {
    FlatMesh mesh;
    std::vector<FlatTriangle> triangles;    // that this tile writes; `mesh` has all
    std::vector<TriangleIndices> unmarked;  // the faces without a marker, if asked for
    std::vector<Index3> tiles;              // of each vertex
    std::vector<char> shared;
};

/// An element is written with the tile that holds the lowest corner of its box.
OwnTile read_own(const TiledMesh& whole, const Index3& tile, const Legend& legend,
                 bool with_unmarked) {
    OwnTile own{
        TileStore(whole.folder, whole.tiling).read_tile(tile, whole.rounds), {}, {}, {}, {}};
    FlatMesh& mesh = own.mesh;
    own.shared = find_shared(mesh, whole.tiling, tile);
    for (const Vec3& p : mesh.points) own.tiles.push_back(whole.tiling.tile_of(p));
    const auto is_own = [&](const auto& corners) {
        Index3 lowest = own.tiles[corners[0]];
        for (const std::uint32_t v : corners)
            std::ranges::transform(lowest, own.tiles[v], lowest.begin(), std::ranges::min);
        return lowest == tile;
    };
    std::erase_if(mesh.triangles, [&](const FlatTriangle& triangle) {
        return !legend.is_meshed(triangle.wall.front) && !legend.is_meshed(triangle.wall.back);
    });
    std::ranges::copy_if(mesh.triangles, std::back_inserter(own.triangles),
                         [&](const FlatTriangle& triangle) { return is_own(triangle.corners); });
    if (with_unmarked) {
        TetList list;
        list.points = mesh.points;
        list.tets = mesh.tets;
        for (const FlatTriangle& triangle : mesh.triangles)
            list.triangles.push_back(triangle.corners);
        list.markers.assign(list.triangles.size(), 1);
        own.unmarked = io::unmarked_faces(list);
        std::erase_if(own.unmarked, std::not_fn(is_own));
    }
    std::size_t kept = 0;
    for (std::size_t t = 0; t < mesh.tets.size(); ++t) {
        if (!is_own(mesh.tets[t])) continue;
        mesh.tets[kept] = mesh.tets[t];
        mesh.regions[kept++] = mesh.regions[t];
    }
    mesh.tets.resize(kept);
    mesh.regions.resize(kept);
    return own;
}

/// Numbers the vertices of the whole mesh by their first use, going through the tiles in order.
class VertexNumbers {
public:
    std::size_t size() const { return next_; }

    /// Numbers the tile's vertices. A vertex that none of the tile's own elements uses gets
    /// `no_vertex`.
    std::vector<std::uint32_t> number(const OwnTile& own, const Index3& tile) {
        by_layer_.erase(by_layer_.begin(), by_layer_.lower_bound(tile[2]));
        std::vector<std::uint32_t> numbers(own.shared.size(), blocks::no_vertex);
        const auto use = [&](std::uint32_t v) {
            if (numbers[v] != blocks::no_vertex) return;
            const Vec3& p = own.mesh.points[v];
            numbers[v] =
                own.shared[v] == 0
                    ? next_
                    : by_layer_[own.tiles[v][2]].try_emplace({p.x, p.y, p.z}, next_).first->second;
            if (numbers[v] == next_) ++next_;
        };
        for (const TetIndices& tet : own.mesh.tets) std::ranges::for_each(tet, use);
        for (const FlatTriangle& triangle : own.triangles)
            std::ranges::for_each(triangle.corners, use);
        for (const TriangleIndices& face : own.unmarked) std::ranges::for_each(face, use);
        if (next_ > INT32_MAX)
            throw InputError(
                "the mesh has more vertices than one file can number. Mesh the image in parts, "
                "with --crop.");
        return numbers;
    }

private:
    std::uint32_t next_ = 0;
    std::map<int, std::map<std::array<double, 3>, std::uint32_t>> by_layer_;
};

class TileWriter {
public:
    TileWriter(const TiledMesh& whole, Legend& legend, Progress& progress)
        : whole_(whole),
          labels_(legend),
          legend_(legend),
          progress_(progress),
          tiles_(tiles_of(whole.tiling.all())),
          shortfalls_(whole.target_dihedral) {}

    /// Goes through the tiles to count their elements, and to give each kind of wall its marker.
    io::MeshCounts count() {
        VertexNumbers numbers;
        std::size_t marked_sides = 0;
        for (const Index3& tile : tiles_) {
            progress_.check();
            const OwnTile own = read_own(whole_, tile, labels_, false);
            numbers.number(own, tile);
            counts_.tets += own.mesh.tets.size();
            counts_.facets += own.triangles.size();
            for (const FlatTriangle& triangle : own.triangles) {
                markers_.try_emplace(triangle.wall);
                marked_sides +=
                    legend_.is_meshed(triangle.wall.front) && legend_.is_meshed(triangle.wall.back)
                        ? 2U
                        : 1U;
            }
        }
        counts_.points = numbers.size();
        counts_.unmarked_faces = (4 * counts_.tets - marked_sides) / 2;
        std::vector<Wall> walls;
        walls.reserve(markers_.size());
        for (const auto& row : markers_) walls.push_back(row.first);
        extract::mark_caps(walls, whole_.is_box, legend_);
        mark_walls(walls, legend_);
        for (std::size_t i = 0; auto& row : markers_) row.second = walls[i++].marker;
        for (const auto& row : legend_.regions) regions_[row.first] = row.first;
        if (whole_.has_emi_numbers) {
            const Renumbering emi = emi_numbering({walls.begin(), walls.end()}, legend_);
            for (auto& row : markers_) row.second = emi.markers.at(row.second);
            regions_ = emi.regions;
            legend_ = emi.legend;
        }
        return counts_;
    }

    MeshTotals write(io::Hdf5MeshWriter& file, std::vector<Finding>& findings) {
        VertexNumbers numbers;
        for (std::size_t i = 0; i < tiles_.size(); ++i) {
            progress_.update(static_cast<double>(i) / static_cast<double>(tiles_.size()));
            OwnTile own = read_own(whole_, tiles_[i], labels_, true);
            const std::size_t written = numbers.size();
            const std::vector<std::uint32_t> global = numbers.number(own, tiles_[i]);
            place_in_space(own);
            for (RegionId& id : own.mesh.regions) id = regions_.at(id);
            shortfalls_.add(own.mesh, legend_);
            measure_walls(own, tiles_[i]);
            write_elements(std::move(own), global, written, numbers.size(), file);
        }
        std::ranges::copy(shortfalls_.findings(), std::back_inserter(findings));
        std::ranges::sort(edges_);
        totals_.median_edge = edges_[edges_.size() / 2];
        totals_.vertices = counts_.points;
        return std::move(totals_);
    }

private:
    void place_in_space(OwnTile& own) const {
        const Vec3& spacing = whole_.tiling.spacing;
        for (Vec3& p : own.mesh.points)
            p = whole_.grid.position(
                {p.x / spacing.x - 0.5, p.y / spacing.y - 0.5, p.z / spacing.z - 0.5});
        if (whole_.grid.signed_voxel_volume() > 0) return;
        for (TetIndices& tet : own.mesh.tets) std::swap(tet[0], tet[1]);
        for (FlatTriangle& triangle : own.triangles)
            std::swap(triangle.corners[0], triangle.corners[1]);
    }

    void measure_walls(const OwnTile& own, const Index3& tile) {
        std::vector<char> is_counted(own.tiles.size());
        for (const FlatTriangle& triangle : own.mesh.triangles) {
            for (const std::uint32_t v : triangle.corners)
                is_counted[v] = static_cast<char>(own.tiles[v] == tile);
        }
        totals_.wall_vertices += static_cast<std::size_t>(std::ranges::count(is_counted, 1));
        TriangleList list{own.mesh.points, {}, {}};
        for (const FlatTriangle& triangle : own.triangles) {
            list.add(triangle.corners,
                     {regions_.at(triangle.wall.front), regions_.at(triangle.wall.back),
                      markers_.at(triangle.wall)});
            if (list.size() % (counts_.facets / sampled_edges + 1) != 1 &&
                counts_.facets >= sampled_edges)
                continue;
            const TrianglePoints p = own.mesh.points_of(triangle.corners);
            for (std::size_t k = 0; k < 3; ++k) edges_.push_back(distance(p[k], p[(k + 1) % 3]));
        }
        const Surface walls = build_surface(list);
        totals_.bounds.add(walls.bounds());
        analysis::add_part(totals_.triangles, analysis::measure_quality(walls));
        for (const auto& [id, area] : analysis::measure_markers(walls))
            totals_.marker_areas[id] += area;
        for (const auto& [id, part] : analysis::measure_regions(walls)) {
            if (!legend_.is_meshed(id)) continue;
            totals_.regions[id].area += part.area;
            totals_.regions[id].triangles += part.triangles;
        }
    }

    /// The vertices with numbers from `first` up to `end` are new.
    void write_elements(OwnTile own, const std::vector<std::uint32_t>& numbers, std::size_t first,
                        std::size_t end, io::Hdf5MeshWriter& file) {
        TetList list;
        list.points = std::move(own.mesh.points);
        list.tets = std::move(own.mesh.tets);
        list.regions = std::move(own.mesh.regions);
        for (const auto& [id, quality] : analysis::quality_by_region(list))
            analysis::add_part(totals_.tets[id], quality);
        for (std::size_t t = 0; t < list.tets.size(); ++t)
            totals_.regions[list.regions[t]].volume += signed_volume(list.points_of(t));
        for (const FlatTriangle& triangle : own.triangles) {
            list.triangles.push_back(triangle.corners);
            list.markers.push_back(markers_.at(triangle.wall));
        }
        const auto renumber = [&](auto& corners) {
            for (std::uint32_t& v : corners) v = numbers[v];
        };
        std::ranges::for_each(list.tets, renumber);
        std::ranges::for_each(list.triangles, renumber);
        std::ranges::for_each(own.unmarked, renumber);
        std::vector<Vec3> new_points(end - first);
        for (std::size_t v = 0; v < numbers.size(); ++v) {
            if (numbers[v] >= first && numbers[v] < end)
                new_points[numbers[v] - first] = list.points[v];
        }
        list.points = std::move(new_points);
        file.add(list, own.unmarked);
    }

    const TiledMesh& whole_;
    Legend labels_;  // as the tiles have them
    Legend& legend_;
    std::map<RegionId, RegionId> regions_{{outside, outside}};
    Progress& progress_;
    std::vector<Index3> tiles_;
    io::MeshCounts counts_;
    std::map<Wall, MarkerId> markers_;
    tetra::Shortfalls shortfalls_;
    MeshTotals totals_;
    std::vector<double> edges_;
};

}  // namespace

MeshTotals write_tiles(const TiledMesh& mesh, Scene& scene, io::Output& output,
                       std::vector<Finding>& findings, Progress& progress) {
    TileWriter writer(mesh, scene.legend, progress);
    const io::MeshCounts counts = writer.count();
    const std::filesystem::path data = mesh.folder.path("mesh.h5");
    io::Hdf5MeshWriter file(data, counts);
    MeshTotals totals = writer.write(file, findings);
    file.finish();
    output.adopt(data, io::xdmf_data_path(output.path()));
    io::write_xdmf_description(scene, counts, output);
    return totals;
}

}  // namespace tomomesh::runner
