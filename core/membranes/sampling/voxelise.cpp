#include "tomomesh/membranes/sampling/voxelise.hpp"

#include <fmt/core.h>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/voxels/net/net.hpp"

namespace tomomesh::membranes {
namespace {

/// Bounds on the area of all membranes, in square voxels. The lower bound gives a smooth shape, and
/// the upper bound is the area in a large tomogram.
constexpr double least_sampled_area = 2e4;
constexpr double most_sampled_area = 4e5;

/// The voxels within this distance of a triangle make a sheet that has no holes at any tilt, and is
/// centred on the triangle.
constexpr double sheet_half_thickness = 0.9;

double total_area(const TriangleList& list) {
    double sum = 0;
    for (std::size_t i = 0; i < list.size(); ++i) sum += area(list.points_of(i));
    return sum;
}

void paint_triangle(const TrianglePoints& t, RegionId label, double reach,
                    voxels::LabelVolume& volume) {
    // Halving keeps the box round a triangle from being mostly empty.
    constexpr double longest_side = 8;  // in voxels
    for (std::size_t i = 0; i < 3; ++i) {
        const auto& [a, b, c] = std::tie(t[i], t[(i + 1) % 3], t[(i + 2) % 3]);
        if (distance(a, b) < std::max({longest_side, distance(b, c), distance(c, a)})) continue;
        paint_triangle({a, midpoint(a, b), c}, label, reach, volume);
        paint_triangle({midpoint(a, b), b, c}, label, reach, volume);
        return;
    }
    const Box box = bounds(t).padded(reach);
    const voxels::Index3 low = voxels::nearest_voxel(box.low);
    const voxels::Index3 high = voxels::nearest_voxel(box.high);
    for (int k = low[2]; k <= high[2]; ++k) {
        for (int j = low[1]; j <= high[1]; ++j) {
            for (int i = low[0]; i <= high[0]; ++i) {
                if (squared_distance(voxels::to_point({i, j, k}), t) <= reach * reach &&
                    volume.contains({i, j, k}) && volume.at({i, j, k}) == outside)
                    volume.paint({i, j, k}, label);
            }
        }
    }
}

}  // namespace

double choose_voxel_size(const TriangleList& membranes) {
    const double all = total_area(membranes);
    const auto triangles = static_cast<double>(membranes.size());
    return std::sqrt(all / std::clamp(triangles, least_sampled_area, most_sampled_area));
}

void paint_near(const TriangleList& triangles, double reach, voxels::LabelVolume& volume,
                const Progress& progress) {
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        progress.check();
        paint_triangle(triangles.points_of(i), triangles.walls[i].back, reach, volume);
    }
}

Segmentation voxelise(TriangleList membranes, double voxel_size, Progress& progress) {
    Box box;
    for (std::size_t i = 0; i < membranes.size(); ++i) box.add(bounds(membranes.points_of(i)));
    box = box.padded(2 * voxel_size);  // to hold the thickness of the sheets
    const Vec3 sides = box.size() / voxel_size + Vec3{1, 1, 1};
    constexpr double vertices_per_area = 4;  // on two faces, each in steps
    require_memory(total_area(membranes) / (voxel_size * voxel_size) * vertices_per_area *
                           voxels::Net::bytes_per_vertex +
                       (sides.x + sides.y) * (sides.y + sides.z) * sizeof(voxels::LabelVolume::Row),
                   fmt::format("closing membranes at a resolution of {:.3g}", voxel_size),
                   "Give a larger --resolution, or leave out objects that lie far apart.");
    Segmentation result{voxels::LabelVolume(voxels::nearest_voxel(sides))};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        result.grid.size[axis] = static_cast<std::size_t>(result.volume.size()[axis]);
        result.grid.steps[axis] = voxel_size * result.grid.steps[axis];
    }
    result.grid.origin = box.low;
    for (Vec3& p : membranes.points) p = (p - box.low) / voxel_size;
    for (const Wall& wall : membranes.walls) result.membranes.insert(wall.back);
    paint_near(membranes, sheet_half_thickness, result.volume, progress);
    return result;
}

}  // namespace tomomesh::membranes
