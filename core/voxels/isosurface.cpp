#include "tomomesh/voxels/isosurface.hpp"

#include "tomomesh/voxels/image_runs.hpp"
#include "tomomesh/voxels/net/net.hpp"
#include "tomomesh/voxels/pinches.hpp"

namespace tomomesh::voxels {
namespace {

/// The image's values minus the level, at the eight voxels of a cell. Coordinates within the cell
/// run from 0 to 1.
using CellValues = std::array<double, 8>;

CellValues cell_values(const Image& image, const Crop& crop, const Index3& corner, double level) {
    CellValues values{};
    for (unsigned n = 0; n < 8; ++n) {
        const Index3 voxel = Cell{corner}.voxel(n);
        const auto index = [&](std::size_t axis) {
            const auto i = static_cast<std::size_t>(std::max(voxel[axis], 0));
            return std::min(crop.first[axis] + i, crop.last[axis]) - image.start[axis];
        };
        const double value = image.value(index(0), index(1), index(2));
        values[n] = std::isfinite(value) ? value - level : 0;
    }
    return values;
}

/// The mean of the points at which the cell's edges pass the level.
std::optional<Vec3> mean_crossing(const CellValues& values) {
    Vec3 sum;
    int count = 0;
    for (unsigned n = 0; n < 8; ++n) {
        for (unsigned axis = 0; axis < 3; ++axis) {
            const unsigned far = n | 1U << axis;
            if ((values[n] > 0) == (values[far] > 0)) continue;
            Vec3 p = to_point(Cell{{1, 1, 1}}.voxel(n));
            p[axis] = values[n] / (values[n] - values[far]);
            sum += p;
            ++count;
        }
    }
    return count > 0 ? std::optional(sum / count) : std::nullopt;
}

/// One step of Newton's method towards the level set, within the cell.
Vec3 newton_step(const CellValues& values, const Vec3& p) {
    double value = 0;
    Vec3 gradient;
    for (unsigned n = 0; n < 8; ++n) {
        Vec3 weight;
        Vec3 slope;
        for (unsigned axis = 0; axis < 3; ++axis) {
            const bool far = (n >> axis & 1U) != 0;
            weight[axis] = far ? p[axis] : 1 - p[axis];
            slope[axis] = far ? values[n] : -values[n];
        }
        value += values[n] * weight.x * weight.y * weight.z;
        gradient += {slope.x * weight.y * weight.z, weight.x * slope.y * weight.z,
                     weight.x * weight.y * slope.z};
    }
    const Vec3 next = p - (value / squared_norm(gradient)) * gradient;
    if (!is_finite(next)) return p;
    return {std::clamp(next.x, 0.0, 1.0), std::clamp(next.y, 0.0, 1.0),
            std::clamp(next.z, 0.0, 1.0)};
}

}  // namespace

Extraction extract_isosurface(const Image& image, const Crop& crop, const Grid& grid, double level,
                              std::size_t min_island, Progress& progress) {
    Extraction result;
    LabelVolume volume = read_above(image, crop, level);
    result.findings = drop_islands(volume, grid, min_island);
    widen_pinches(volume, progress);
    Net net = build_net(volume);
    progress.update(0.5);
    parallel_for(net.points.size(), [&](std::size_t i) {
        constexpr Vec3 centre{0.5, 0.5, 0.5};
        const CellValues values = cell_values(image, crop, net.vertices[i].corner, level);
        const auto crossing = mean_crossing(values);
        if (!crossing && values[0] > 0) return;  // inside a cap
        const Vec3 first = newton_step(values, crossing.value_or(centre));
        net.points[i] += newton_step(values, first) - centre;
    });
    confine(net);
    choose_splits(net, grid);
    result.triangles = triangulate(net, grid);
    if (!net.quads.empty()) result.regions[1] = {};
    return result;
}

}  // namespace tomomesh::voxels
