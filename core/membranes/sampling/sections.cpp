#include "tomomesh/membranes/sampling/sections.hpp"

#include <set>

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/point_index.hpp"
#include "tomomesh/membranes/sampling/mid_surface.hpp"
#include "tomomesh/membranes/sampling/voxelise.hpp"

namespace tomomesh::membranes {
namespace {

/// An outline moves by at most this many spacings from one section to the next. A flatter wall
/// leaves too few outlines to tell which follows which.
constexpr double steepest_shift = 2;

/// The middle of one label's outlines on one section.
struct Outline {
    std::vector<Vec3> points;
    std::vector<Vec3> tangents;
    std::vector<Vec3> bulges;  // see `bulge_at`
    PointIndex index;
};

template <class Visit>
void for_each_voxel(const voxels::LabelVolume& volume, const Visit& visit) {
    volume.for_each_run([&](const voxels::Run& run, int j, int k) {
        for (int i = run.begin; i < run.end; ++i) visit(voxels::Index3{i, j, k}, run.label);
    });
}

/// Twice the area of the outlines over their perimeter, in the unit of the grid.
double outline_width(const voxels::LabelVolume& membranes, const Grid& grid, std::size_t across) {
    const Vec3 spacing = grid.spacing();
    double pixels = 0;
    double perimeter = 0;  // over the area of a pixel
    for_each_voxel(membranes, [&](const voxels::Index3& voxel, RegionId) {
        ++pixels;
        for (const std::size_t axis : {(across + 1) % 3, (across + 2) % 3}) {
            voxels::Index3 next = voxel;
            ++next[axis];
            if (membranes.at(next) == outside) perimeter += 2 / spacing[axis];
        }
    });
    // The steps of pixels are 4 / pi times as long as the curve that they follow.
    return 2 * pixels / (perimeter * std::numbers::pi / 4);
}

/// How the outline bends round one of its points: the offset of that stretch's middle from the
/// chord between its ends. The stretch reaches up to `reach` along the outline in both directions.
Vec3 bulge_at(const Outline& outline, std::uint32_t start, double reach) {
    const Vec3& centre = outline.points[start];
    std::vector<std::uint32_t> stretch{start};
    for (std::size_t next = 0; next < stretch.size(); ++next) {
        outline.index.for_each_near(outline.points[stretch[next]], site_spacing,
                                    [&](std::uint32_t i) {
                                        if (distance(outline.points[i], centre) <= reach &&
                                            std::ranges::count(stretch, i) == 0)
                                            stretch.push_back(i);
                                    });
    }
    const auto along = [&](std::uint32_t i) {
        return dot(outline.points[i], outline.tangents[start]);
    };
    const auto [first, last] = std::ranges::minmax(stretch, {}, along);
    Vec3 sum;
    for (const std::uint32_t i : stretch) {
        const Vec3& p = outline.points[i];
        sum += p - closest_on_segment(p, outline.points[first], outline.points[last]);
    }
    // The mean height of a shallow arc is two thirds of its greatest.
    return 1.5 * sum / static_cast<double>(stretch.size());
}

/// Whether two outlines bend away from each other by more than their pixels can explain, as the
/// outlines of two neighbouring vesicles do.
bool bend_apart(const Vec3& bulge, const Vec3& other) {
    const double half_pixel = 0.5;
    return dot(bulge, other) < 0 && std::min(norm(bulge), norm(other)) > half_pixel;
}

/// Moves each pixel to the middle of its outline by mean shift. Lengths are in pixels.
Outline thin_outline(const std::vector<Vec3>& pixels, double width, double spacing) {
    const PointIndex all(pixels);
    const double radius = width / 2 + 1.5;  // from one edge to beyond the middle
    Outline outline;
    std::set<voxels::Index3> taken;
    for (Vec3 p : pixels) {
        for (int pass = 0; pass < 3; ++pass) {
            Vec3 sum;
            double count = 0;
            all.for_each_near(p, radius, [&](std::uint32_t i) {
                sum += pixels[i];
                ++count;
            });
            if (count > 0) p = sum / count;
        }
        if (taken.insert(voxels::nearest_voxel(p)).second) outline.points.push_back(p);
    }
    outline.index = PointIndex(outline.points);
    for (const Vec3& p : outline.points) {
        Vec3 tangent;
        outline.index.for_each_near(p, 2 * radius, [&](std::uint32_t i) {
            const Vec3 chord = outline.points[i] - p;
            tangent += dot(chord, tangent) < 0 ? -chord : chord;
        });
        outline.tangents.push_back(normalized(tangent));
    }
    outline.bulges.resize(outline.points.size());
    parallel_for(outline.points.size(), [&](std::size_t i) {
        outline.bulges[i] =
            bulge_at(outline, static_cast<std::uint32_t>(i), steepest_shift * spacing);
    });
    return outline;
}

/// The lines from the points of one outline to their partners on the next.
void add_rungs(const Outline& from, const Outline& to, std::size_t axis, RegionId label,
               TriangleList& rungs) {
    const double spacing = std::abs(to.points.front()[axis] - from.points.front()[axis]);
    for (std::size_t i = 0; i < from.points.size(); ++i) {
        const Vec3& p = from.points[i];
        const auto partner = to.index.nearest(p, std::hypot(1, steepest_shift) * spacing);
        if (!partner) continue;
        const Vec3& q = to.points[*partner];
        const Vec3& back = from.points[*from.index.nearest(q, Box::infinity)];
        // The pair is skipped if another point is nearer to the partner. That happens past the end
        // of an outline, and where the partner lies on another membrane.
        if (distance(p, q) > distance(back, q) + 1 ||
            std::abs(dot(from.tangents[i], to.tangents[*partner])) < parallel_cosine ||
            bend_apart(from.bulges[i], to.bulges[*partner]))
            continue;
        const std::uint32_t end = rungs.add_point(q);
        rungs.add({rungs.add_point(p), end, end}, {outside, label});
    }
}

}  // namespace

std::optional<std::size_t> axis_across_sections(const voxels::LabelVolume& membranes,
                                                const Grid& grid) {
    std::array<std::vector<char>, 3> used;
    for (std::size_t axis = 0; axis < 3; ++axis) used[axis].resize(grid.size[axis]);
    for_each_voxel(membranes, [&](const voxels::Index3& voxel, RegionId) {
        for (std::size_t axis = 0; axis < 3; ++axis)
            used[axis][static_cast<std::size_t>(voxel[axis])] = 1;
    });
    const Vec3 spacing = grid.spacing();
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool is_sparse = std::ranges::count(used[axis], 1) > 1 &&
                               std::ranges::search_n(used[axis], 2, 1).empty();
        const double pixel = std::max(spacing[(axis + 1) % 3], spacing[(axis + 2) % 3]);
        if (!is_sparse && spacing[axis] <= pixel) continue;
        const double width = outline_width(membranes, grid, axis);
        // A whole sheet that lies in one section is far wider than any outline.
        if (is_sparse ? width < thickest_sheet * pixel : width < spacing[axis]) return axis;
    }
    return {};
}

voxels::LabelVolume join_outlines(const voxels::LabelVolume& membranes, const Grid& from,
                                  std::size_t axis, const Grid& to, const Progress& progress) {
    const double width = outline_width(membranes, from, axis) / norm(to.steps[0]);
    std::map<int, std::map<RegionId, std::vector<Vec3>>> pixels;
    for_each_voxel(membranes, [&](const voxels::Index3& voxel, RegionId label) {
        pixels[voxel[axis]][label].push_back(to.index(from.position(voxels::to_point(voxel))));
    });
    TriangleList rungs;
    std::map<RegionId, Outline> previous;
    for (const auto& [section, labels] : pixels) {
        std::map<RegionId, Outline> outlines;
        for (const auto& [label, points] : labels) {
            progress.check();
            const Outline& outline = outlines[label] =
                thin_outline(points, width, from.spacing()[axis] / norm(to.steps[0]));
            if (!previous.contains(label)) continue;
            add_rungs(outline, previous[label], axis, label, rungs);
            add_rungs(previous[label], outline, axis, label, rungs);
        }
        previous = std::move(outlines);
    }
    voxels::LabelVolume sheets(voxels::to_index(to.size));
    // Rungs stand up to a pixel's diagonal apart, and this leaves no hole between them.
    paint_near(rungs, std::numbers::sqrt2, sheets, progress);
    return sheets;
}

}  // namespace tomomesh::membranes
