#include "tomomesh/runner/large/tiles.hpp"

#include <fmt/core.h>

#include <set>

namespace tomomesh::runner {
namespace {

using blocks::FlatMesh;
using voxels::Index3;
using voxels::VoxelBox;

/// In voxels. A wall that is extracted in one window reaches up to half a voxel into the next.
constexpr double window_margin = 0.51;

std::string tile_file(const Index3& tile, int round) {
    return fmt::format("tile_{}_{}_{}.{}", tile[0], tile[1], tile[2], round);
}

/// Joins tiles into one mesh. Vertices in the same place are merged, and so are elements with the
/// same vertices.
class TileJoiner {
public:
    explicit TileJoiner(const Tiling& tiling) : tiling_(tiling) {}

    void add(const FlatMesh& part, const Index3& tile) {
        const std::vector<char> shared = find_shared(part, tiling_, tile);
        std::vector<std::uint32_t> numbers(shared.size());
        for (std::size_t v = 0; v < shared.size(); ++v) {
            const Vec3& p = part.points[v];
            const auto next = static_cast<std::uint32_t>(mesh.points.size());
            numbers[v] =
                shared[v] == 0 ? next : shared_.try_emplace({p.x, p.y, p.z}, next).first->second;
            if (numbers[v] == next) {
                mesh.add_vertex(p, part.states[v]);
            } else if (tiling_.tile_of(p) == tile) {
                mesh.states[numbers[v]] = part.states[v];  // the others' may be out of date
            }
        }
        const auto renumber_if_new = [&](auto& corners) {
            const bool may_repeat =
                std::ranges::all_of(corners, [&](std::uint32_t v) { return shared[v] != 0; });
            for (std::uint32_t& v : corners) v = numbers[v];
            if (!may_repeat) return true;
            TetIndices name{blocks::no_vertex, blocks::no_vertex, blocks::no_vertex,
                            blocks::no_vertex};
            std::ranges::copy(corners, name.begin());
            std::ranges::sort(name);
            return known_.insert(name).second;
        };
        for (blocks::FlatTriangle triangle : part.triangles) {
            if (renumber_if_new(triangle.corners)) mesh.triangles.push_back(triangle);
        }
        for (std::size_t t = 0; t < part.tets.size(); ++t) {
            TetIndices corners = part.tets[t];
            if (!renumber_if_new(corners)) continue;
            mesh.tets.push_back(corners);
            mesh.regions.push_back(part.regions[t]);
        }
    }

    FlatMesh mesh;

private:
    const Tiling& tiling_;
    std::map<std::array<double, 3>, std::uint32_t> shared_;
    std::set<TetIndices> known_;
};

/// `sides` has two bits for each axis and vertex: whether it is in the lower tiles, or in the
/// upper.
FlatMesh elements_overlapping(const FlatMesh& mesh, const std::vector<std::uint8_t>& sides,
                              unsigned tile_sides) {
    FlatMesh part;
    std::vector<std::uint32_t> numbers(sides.size(), blocks::no_vertex);
    const auto renumber_if_there = [&](auto& corners) {
        unsigned reached = 0;
        for (const std::uint32_t v : corners) reached |= sides[v];
        if ((reached & tile_sides) != tile_sides) return false;
        for (std::uint32_t& v : corners) {
            if (numbers[v] == blocks::no_vertex)
                numbers[v] = part.add_vertex(mesh.points[v], mesh.states[v]);
            v = numbers[v];
        }
        return true;
    };
    for (blocks::FlatTriangle triangle : mesh.triangles) {
        if (renumber_if_there(triangle.corners)) part.triangles.push_back(triangle);
    }
    for (std::size_t t = 0; t < mesh.tets.size(); ++t) {
        TetIndices corners = mesh.tets[t];
        if (!renumber_if_there(corners)) continue;
        part.tets.push_back(corners);
        part.regions.push_back(mesh.regions[t]);
    }
    return part;
}

}  // namespace

VoxelBox Tiling::all() const {
    VoxelBox tiles;
    for (std::size_t axis = 0; axis < 3; ++axis)
        tiles.high[axis] = (image_size[axis] + sides[axis] - 1) / sides[axis];
    return tiles;
}

std::vector<VoxelBox> Tiling::windows(int round) const {
    // A bit for each axis. Each second round moves along all three, and so has most of the seams.
    constexpr std::array<unsigned, rounds_in_cycle> shifts{0, 7, 1, 6, 2, 5, 4, 3};
    Index3 shift{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool has_seam = all().high[axis] > 2;
        shift[axis] =
            has_seam &&
                    (shifts[static_cast<std::size_t>(round % rounds_in_cycle)] >> axis & 1U) != 0
                ? 1
                : 0;
    }
    std::vector<VoxelBox> found =
        VoxelBox{shift, voxels::shifted(all().high, shift)}.bricks({2, 2, 2});
    for (VoxelBox& window : found) window = window.seen_from(shift).within(all());
    return found;
}

VoxelBox Tiling::voxels_of(const VoxelBox& window) const {
    VoxelBox box;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        box.low[axis] = window.low[axis] * sides[axis];
        box.high[axis] = std::min(image_size[axis], window.high[axis] * sides[axis]);
    }
    return box;
}

Index3 Tiling::tile_of(const Vec3& p) const {
    Index3 tile{};
    for (std::size_t axis = 0; axis < 3; ++axis)
        tile[axis] =
            std::clamp(static_cast<int>(p[axis] / spacing[axis]), 0, image_size[axis] - 1) /
            sides[axis];
    return tile;
}

Box Tiling::inside(const VoxelBox& window) const {
    const VoxelBox range = voxels_of(window);
    Box box = Box::everything();
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (range.low[axis] > 0) box.low[axis] = (range.low[axis] + window_margin) * spacing[axis];
        if (range.high[axis] < image_size[axis])
            box.high[axis] = (range.high[axis] - window_margin) * spacing[axis];
    }
    return box;
}

std::vector<Index3> tiles_of(const VoxelBox& window) {
    std::vector<Index3> tiles;
    for (const VoxelBox& tile : window.bricks({1, 1, 1})) tiles.push_back(tile.low);
    return tiles;
}

std::vector<char> find_shared(const FlatMesh& mesh, const Tiling& tiling, const Index3& tile) {
    const Box inside = tiling.inside({tile, voxels::shifted(tile, {1, 1, 1})});
    std::vector<char> is_beyond(mesh.points.size());
    std::ranges::transform(mesh.points, is_beyond.begin(),
                           [&](const Vec3& p) { return !inside.surrounds(p); });
    std::vector<char> shared(is_beyond.size());
    const auto look_at = [&](const auto& corners) {
        if (std::ranges::none_of(corners, [&](std::uint32_t v) { return is_beyond[v] != 0; }))
            return;
        for (const std::uint32_t v : corners) shared[v] = 1;
    };
    for (const blocks::FlatTriangle& triangle : mesh.triangles) look_at(triangle.corners);
    std::ranges::for_each(mesh.tets, look_at);
    return shared;
}

std::string TileStore::file_before(const Index3& tile, int round) const {
    int earlier = round - 1;
    while (earlier > 0 && !folder_.has(tile_file(tile, earlier))) --earlier;
    return tile_file(tile, earlier);
}

FlatMesh TileStore::read_tile(const Index3& tile, int round) const {
    FlatMesh mesh;
    bool has_work = false;
    load(folder_, file_before(tile, round), has_work, mesh.points, mesh.states, mesh.triangles,
         mesh.tets, mesh.regions);
    return mesh;
}

FlatMesh TileStore::read_window(const VoxelBox& window, int round) const {
    TileJoiner joiner(tiling_);
    for (const Index3& tile : tiles_of(window)) joiner.add(read_tile(tile, round), tile);
    return std::move(joiner.mesh);
}

bool TileStore::has_work(const VoxelBox& window, int round) const {
    return std::ranges::any_of(tiles_of(window), [&](const Index3& tile) {
        return folder_.read(file_before(tile, round), sizeof(bool)) != packed(false);
    });
}

void TileStore::write_window(const VoxelBox& window, int round, const FlatMesh& mesh) const {
    const auto sides_of = [&](const Index3& tile) {
        unsigned sides = 0;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const bool is_upper = window.size()[axis] > 1 && tile[axis] > window.low[axis];
            sides |= (is_upper ? 2U : 1U) << 2 * axis;
        }
        return static_cast<std::uint8_t>(sides);
    };
    std::vector<std::uint8_t> sides(mesh.points.size());
    parallel_for(sides.size(),
                 [&](std::size_t v) { sides[v] = sides_of(tiling_.tile_of(mesh.points[v])); });
    const std::vector<Index3> tiles = tiles_of(window);
    const auto write_tile = [&](std::size_t i) {
        const FlatMesh part = elements_overlapping(mesh, sides, sides_of(tiles[i]));
        bool has_work = std::ranges::any_of(part.triangles, &blocks::FlatTriangle::is_open);
        for (std::size_t v = 0; v < part.points.size() && !has_work; ++v)
            has_work = part.states[v].is_pending && tiling_.tile_of(part.points[v]) == tiles[i];
        store(folder_, tile_file(tiles[i], round), has_work, part.points, part.states,
              part.triangles, part.tets, part.regions);
    };
    constexpr double bytes_per_vertex = 100;  // of the window: one tile, as arrays and as bytes
    parallel_tasks(tiles.size(), bytes_per_vertex * static_cast<double>(sides.size()), write_tile);
}

void TileStore::drop_earlier(const VoxelBox& window, int round) const {
    if (round == 0) return;
    for (const Index3& tile : tiles_of(window)) folder_.remove(file_before(tile, round));
}

}  // namespace tomomesh::runner
