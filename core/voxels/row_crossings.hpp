#pragma once

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/voxels/label_volume.hpp"

namespace tomomesh::voxels {

/// Calls `visit(row, x)` for each row of the volume that passes through a triangle, which is given
/// in voxels. Precondition: no row grazes an edge, so the grid should lie at odd offsets.
template <class Visit>
void for_each_row_crossing(const TrianglePoints& triangle, const LabelVolume& volume,
                           const Visit& visit) {
    const Box box = bounds(triangle);
    const auto first = [&](std::size_t axis) {
        return static_cast<int>(
            std::clamp<double>(std::ceil(box.low[axis]), 0, volume.size()[axis]));
    };
    for (int k = first(2); k <= box.high.z && k < volume.size()[2]; ++k) {
        for (int j = first(1); j <= box.high.y && j < volume.size()[1]; ++j) {
            const auto hit = hit_plane(to_point({0, j, k}), {1, 0, 0}, triangle);
            if (hit && hit->margin > 0) visit(volume.row_number(j, k), hit->along);
        }
    }
}

}  // namespace tomomesh::voxels
