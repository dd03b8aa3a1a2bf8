#pragma once

#include "tomomesh/blocks/flat_mesh.hpp"
#include "tomomesh/runner/large/work_folder.hpp"

// A mesh that is too large for memory lies on disk in tiles, each with all the elements that
// overlap it. The work goes in rounds. In each, the tiles are taken two by two by two as windows,
// which are independent, since only elements within a window change. The windows of the next round
// are shifted by a tile, so that after eight rounds every place has been well within one.

namespace tomomesh::runner {

/// The tiles of an image, in a frame whose axes are the image's and whose origin is its first
/// corner. A tile is known by its indices, and a window is a box of those.
struct Tiling {
    static constexpr int rounds_in_cycle = 8;

    voxels::Index3 image_size{};
    voxels::Index3 sides{};  // of a tile, in voxels
    Vec3 spacing{};

    static auto members(auto& self) { return std::tie(self.image_size, self.sides, self.spacing); }

    voxels::VoxelBox all() const;
    std::vector<voxels::VoxelBox> windows(int round) const;
    voxels::VoxelBox voxels_of(const voxels::VoxelBox& window) const;

    /// The outer tiles reach on without end.
    voxels::Index3 tile_of(const Vec3& p) const;

    /// The part of a window that no element of the tiles round it reaches into, without being in
    /// the window's own tiles too.
    Box inside(const voxels::VoxelBox& window) const;
};

/// The tiles of a window, by rising z, y and x.
std::vector<voxels::Index3> tiles_of(const voxels::VoxelBox& window);

/// Marks the vertices of a tile that other tiles may have too.
std::vector<char> find_shared(const blocks::FlatMesh& mesh, const Tiling& tiling,
                              const voxels::Index3& tile);

/// The tiles as each round has left them.
class TileStore {
public:
    TileStore(const WorkFolder& folder, const Tiling& tiling) : folder_(folder), tiling_(tiling) {}

    /// Precondition for these three: all rounds before this one are finished.
    blocks::FlatMesh read_tile(const voxels::Index3& tile, int round) const;
    blocks::FlatMesh read_window(const voxels::VoxelBox& window, int round) const;

    /// Whether the window has a pending vertex or an open triangle.
    bool has_work(const voxels::VoxelBox& window, int round) const;

    /// Writes the window's tiles as this round leaves them. The tiles of earlier rounds stay until
    /// `drop_earlier`.
    void write_window(const voxels::VoxelBox& window, int round,
                      const blocks::FlatMesh& mesh) const;
    void drop_earlier(const voxels::VoxelBox& window, int round) const;

private:
    std::string file_before(const voxels::Index3& tile, int round) const;

    const WorkFolder& folder_;
    Tiling tiling_;
};

}  // namespace tomomesh::runner
