#include "tomomesh/contours/contour_solids.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/voxels/net.hpp"

namespace tomomesh {
namespace {

struct StackSize {
    double volume = 0;
    double area = 0;
    double thickness = 0;  // the radius of a disc, or the width of a band
    Box bounds;
};

StackSize measure(const ContourStack& stack, double section_thickness) {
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
    const double gap = stack.size() > 1 ? usual_gap(stack) : section_thickness;
    return {areas * gap, lengths * gap + 2 * largest, 2 * areas / lengths, size.bounds};
}

/// Voxel faces fall on the faces of sections, or voxel centres on sections, so that each section
/// has the same weight.
Grid grid_around(const Box& bounds, double section_thickness, double resolution) {
    constexpr double margin = 3;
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
        // Rounding must not decide on which side of a section a layer lies.
        auto& copies = moved[std::round(grid.index({0, 0, z}).z * 0x1p20) / 0x1p20];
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
        const StackSize size = measure(stack, spacing.z);
        total_area += size.area;
        thinnest = std::min(thinnest, size.thickness);
        bounds.add(size.bounds);
    }
    const auto for_faces = [&](double faces) { return std::sqrt(total_area / faces); };
    const double wanted = std::clamp(thinnest / 4, for_faces(500'000), for_faces(100'000));
    const double traced = std::min(spacing.x, thinnest / 16);  // a tracing is no finer than this
    const Vec3 extent = bounds.size();
    const double rows = std::sqrt(extent.y * (extent.z + spacing.z) / 4e6);
    return std::max({wanted, traced, rows, bounds.diagonal() / 1e5});
}

Extraction extract_solids(const ContourStacks& stacks, double section_thickness, double resolution,
                          const LabelOptions& options, Progress& progress) {
    std::multimap<double, RegionId, std::greater<>> by_volume;
    Box bounds;
    double total_area = 0;
    for (const auto& [id, stack] : stacks) {
        const StackSize size = measure(stack, section_thickness);
        by_volume.emplace(size.volume, id);
        bounds.add(size.bounds);
        total_area += size.area;
    }
    const Grid grid = grid_around(bounds, section_thickness, resolution);
    require_memory(static_cast<double>(grid.size[1] * grid.size[2] * sizeof(LabelVolume::Row)) +
                       Net::bytes_per_vertex * total_area / (resolution * resolution),
                   "building surfaces from the contours", "Try a larger --resolution.");
    LabelVolume volume({static_cast<int>(grid.size[0]), static_cast<int>(grid.size[1]),
                        static_cast<int>(grid.size[2])});
    for (const auto& [size, id] : by_volume) {
        paint_stack(in_voxels(stacks.at(id), grid), section_thickness / grid.steps[2].z, id, volume,
                    progress);
    }
    return extract_labels(std::move(volume), grid, options, progress);
}

}  // namespace tomomesh
