#include "tomomesh/voxels/block_walls.hpp"

#include "tomomesh/voxels/net/fairing.hpp"

namespace tomomesh::voxels {
namespace {

/// In voxels. A vertex further than this from a seam cannot reach the next block's triangles.
constexpr int seam_reach = 2;

/// A voxel corner, and the offset of its vertex from that corner. The offset has single precision,
/// so that adding it to the corner is exact.
using Displacement = std::pair<Index3, std::array<float, 3>>;

/// The voxel corners on one seam: a side, edge or corner of the block, chosen by `way`, which is
/// -1, 0 or 1 along each axis. Corners where this seam borders another seam are left out. The
/// result is empty if the image ends there, so that there is no seam.
VoxelBox seam_corners(const VoxelBox& block, const Index3& way, const Index3& image_size) {
    VoxelBox corners;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool has_lower = block.low[axis] > 0;
        const bool has_upper = block.high[axis] < image_size[axis];
        if ((way[axis] < 0 && !has_lower) || (way[axis] > 0 && !has_upper)) return {};
        const int plane = way[axis] < 0 ? block.low[axis] : block.high[axis];
        corners.low[axis] = way[axis] != 0 ? plane : block.low[axis] + (has_lower ? 1 : 0);
        corners.high[axis] = way[axis] != 0 ? plane + 1 : block.high[axis] + (has_upper ? 0 : 1);
    }
    return corners;
}

/// Fairs the voxels around one seam, and returns the displacements of the vertices at `corners`.
/// The returned corners are relative to `around.low`.
std::vector<Displacement> fair_seam(const WidenedLabels& labels, const VoxelBox& around,
                                    const VoxelBox& corners, int passes, const Progress& progress) {
    const VoxelBox voxels{corners.low, shifted(corners.high, {-1, -1, -1})};
    const VoxelBox part =
        voxels.padded({block_halo, block_halo, block_halo}).within(around).seen_from(around.low);
    WidenedLabels near = labels.part(part);
    BodyNet walls = build_body_net(std::move(near.volume), near.changes, true);
    Progress own(&progress);
    fair_roughly(walls.net, std::move(walls.volumes), passes, own);
    std::vector<Displacement> found;
    for (std::size_t v = 0; v < walls.net.points.size(); ++v) {
        const Index3 corner = shifted(walls.net.vertices[v].corner, part.low);
        if (!corners.seen_from(around.low).contains(corner)) continue;
        const Vec3 d = walls.net.points[v] - to_point(walls.net.vertices[v].corner);
        // Offsets are cut to this many steps per voxel. With so few digits, positions are exact in
        // an image of any size.
        constexpr double steps = 1 << 16;
        const auto rounded = [&](double x) {
            return static_cast<float>(
                std::trunc(steps * std::clamp(x, -Net::constrained_reach, Net::constrained_reach)) /
                steps);
        };
        found.push_back({corner, {rounded(d.x), rounded(d.y), rounded(d.z)}});
    }
    return found;
}

bool is_by_seam(const Index3& corner, const VoxelBox& block, const Index3& image_size) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (const int plane : {block.low[axis], block.high[axis]}) {
            if (plane > 0 && plane < image_size[axis] &&
                std::abs(corner[axis] - plane) <= seam_reach)
                return true;
        }
    }
    return false;
}

}  // namespace

BlockWalls extract_block(WidenedLabels labels, const VoxelBox& around, const VoxelBox& block,
                         const Index3& image_size, const Vec3& spacing, int passes,
                         Progress& progress) {
    constexpr std::size_t ways = 27;
    const auto seams = parallel_collect<Displacement>(
        ways,
        [&](std::size_t i, auto& found) {
            const auto n = static_cast<int>(i);
            const Index3 way{n % 3 - 1, n / 3 % 3 - 1, n / 9 - 1};
            const VoxelBox corners = seam_corners(block, way, image_size);
            if (way != Index3{} && !corners.empty())
                found = fair_seam(labels, around, corners, passes, progress);
        },
        1);
    BodyNet walls = build_body_net(std::move(labels.volume), labels.changes, true);
    Net& net = walls.net;
    for (const auto& [corner, d] : seams)
        net.pins.push_back({static_cast<std::uint32_t>(*net.find(corner)),
                            to_point(corner) + Vec3{d[0], d[1], d[2]}});
    for (NetVertex& vertex : net.vertices)
        vertex.is_by_seam = is_by_seam(shifted(vertex.corner, around.low), block, image_size);
    const Grid shape{.steps = {{{spacing.x, 0, 0}, {0, spacing.y, 0}, {0, 0, spacing.z}}}};
    fair(net, shape, std::move(walls.volumes), labels.changes, passes, progress);
    walls.name_labels();

    // A quad belongs to the block that holds its first corner. The last block along an axis also
    // owns the caps on the far side of the image.
    VoxelBox own = block;
    for (std::size_t axis = 0; axis < 3; ++axis)
        own.high[axis] += own.high[axis] == image_size[axis] ? 1 : 0;
    BlockWalls result{triangulate(net, {.origin = to_point(around.low) + Vec3{0.5, 0.5, 0.5}}), {}};
    for (const Quad& quad : net.quads) {
        const bool is_own = own.contains(shifted(net.vertices[quad.corners[0]].corner, around.low));
        for_each_triangle(quad, 0,
                          [&](const auto&) { result.is_own.push_back(static_cast<char>(is_own)); });
    }
    for (Vec3& p : result.triangles.points) p = shape.position(p);
    return result;
}

}  // namespace tomomesh::voxels
