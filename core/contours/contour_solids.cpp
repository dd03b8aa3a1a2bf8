#include "tomomesh/contours/contour_solids.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/voxels/net/net.hpp"

namespace tomomesh::contours {
namespace {

/// The default resolution puts this many voxels across the thinnest object, so that it stays whole.
constexpr double voxels_per_thickness = 4;

/// The default resolution also keeps the number of voxel faces in this range, which gives a smooth
/// shape in seconds of work.
constexpr double least_faces = 100'000;
constexpr double most_faces = 500'000;

/// The default resolution is no finer than the traced pixels, unless the thinnest object is fewer
/// than this many pixels across.
constexpr double least_pixels_per_thickness = 16;

/// For objects that lie far apart, the default resolution also limits the rows of voxels, to about
/// 100 MB, and the voxels along the diagonal, to a tenth of `Grid::longest_side`.
constexpr double most_rows = 4e6;
constexpr double longest_diagonal = 1e5;

struct StackSize {
    double volume = 0;
    double area = 0;
    double thickness = 0;  // the radius of a disc, or the width of a band
    Box bounds;
};

StackSize measure_stack(const ContourStack& stack, double section_thickness) {
    StackSize size;
    double areas = 0;
    double largest = 0;
    double lengths = 0;
    for (const auto& [z, polygons] : stack) {
        for (const Polygon& polygon : polygons) {
            areas += area(polygon);
            largest = std::max(largest, area(polygon));
            lengths += perimeter(polygon);
            for (const Vec3& p : polygon) size.bounds.add(p);
        }
    }
    const double gap = median_gap(stack, section_thickness);
    return {areas * gap, lengths * gap + 2 * largest, 2 * areas / lengths, size.bounds};
}

/// A grid that covers the bounds. Its step along z is a whole fraction or multiple of the section
/// thickness, so that each section has the same weight: either voxel faces fall on the faces of
/// sections, or voxel centres fall on sections.
Grid grid_around(const Box& bounds, double section_thickness, double resolution) {
    constexpr double margin = 3;  // in voxels, so that no solid reaches the edge and gets a cap
    const double layers = section_thickness / resolution;
    const double step = layers >= 1 ? section_thickness / std::round(layers)
                                    : section_thickness * std::floor(1 / layers);
    const Vec3 steps{resolution, resolution, step};
    Grid grid{.origin = bounds.low - (margin + 0.5) * steps,
              .steps = {{{resolution, 0, 0}, {0, resolution, 0}, {0, 0, step}}}};
    grid.origin.z -= std::max(section_thickness, step) / 2;
    const Vec3 top = grid.index(bounds.high + Vec3{0, 0, section_thickness / 2});
    if (!(std::max({top.x, top.y, top.z}) < Grid::longest_side)) {
        throw InputError(
            fmt::format("at a resolution of {:.4g}, the contours span more than {} voxels; try a "
                        "larger --resolution",
                        resolution, Grid::longest_side));
    }
    for (std::size_t axis = 0; axis < 3; ++axis)
        grid.size[axis] = static_cast<std::size_t>(top[axis] + margin);
    return grid;
}

ContourStack in_voxels(const ContourStack& stack, const Grid& grid) {
    ContourStack moved;
    for (const auto& [z, polygons] : stack) {
        // Heights are snapped to fine steps, so that rounding errors do not decide on which side of
        // a section a layer of voxels lies.
        constexpr double steps_per_voxel = 0x1p20;
        auto& copies =
            moved[std::round(grid.index({0, 0, z}).z * steps_per_voxel) / steps_per_voxel];
        for (Polygon polygon : polygons) {
            for (Vec3& p : polygon) p = grid.index(p);
            copies.push_back(std::move(polygon));
        }
    }
    return moved;
}

}  // namespace

double choose_resolution(const ContourStacks& stacks, const Vec3& spacing) {
    double total_area = 0;
    double thinnest = Box::infinity;
    Box bounds;
    for (const auto& [id, stack] : stacks) {
        const StackSize size = measure_stack(stack, spacing.z);
        total_area += size.area;
        thinnest = std::min(thinnest, size.thickness);
        bounds.add(size.bounds);
    }
    const auto for_faces = [&](double faces) { return std::sqrt(total_area / faces); };
    const double wanted =
        std::clamp(thinnest / voxels_per_thickness, for_faces(most_faces), for_faces(least_faces));
    const double traced = std::min(spacing.x, thinnest / least_pixels_per_thickness);
    const Vec3 extent = bounds.size();
    const double rows = std::sqrt(extent.y * (extent.z + spacing.z) / most_rows);
    return std::max({wanted, traced, rows, bounds.diagonal() / longest_diagonal});
}

voxels::Extraction extract_solids(const ContourStacks& stacks, double section_thickness,
                                  double resolution, const voxels::LabelOptions& options,
                                  Progress& progress) {
    std::multimap<double, RegionId, std::greater<>> by_volume;
    Box bounds;
    double total_area = 0;
    for (const auto& [id, stack] : stacks) {
        const StackSize size = measure_stack(stack, section_thickness);
        by_volume.emplace(size.volume, id);
        bounds.add(size.bounds);
        total_area += size.area;
    }
    const Grid grid = grid_around(bounds, section_thickness, resolution);
    require_memory(
        static_cast<double>(grid.size[1] * grid.size[2] * sizeof(voxels::LabelVolume::Row)) +
            voxels::Net::bytes_per_vertex * total_area / (resolution * resolution),
        "building surfaces from the contours", "Try a larger --resolution.");
    voxels::LabelVolume volume(voxels::to_index(grid.size));
    for (const auto& [size, id] : by_volume) {
        paint_stack(in_voxels(stacks.at(id), grid), section_thickness / grid.steps[2].z, id, volume,
                    progress);
    }
    return voxels::extract_labels(std::move(volume), grid, options, progress);
}

}  // namespace tomomesh::contours
