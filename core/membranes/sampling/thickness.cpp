#include "tomomesh/membranes/sampling/thickness.hpp"

#include <numbers>

#include "tomomesh/membranes/sampling/mid_surface.hpp"

namespace tomomesh::membranes {
namespace {

/// The voxel faces of a smooth surface have this many times its area, averaged over all tilts.
constexpr double staircase_factor = 1.5;

/// A label is probed with balls of this radius, in thicknesses. Relative to the volume of a disc
/// through the ball, a plate fills 1, a rod 0.4 and a grain 0.2. Rims and holes bring a real
/// membrane down to about 0.8.
constexpr double probe_radius = 5;
constexpr double least_disc_share = 0.6;

/// The share of a probe that labels may fill. Membranes have empty lumens between them, even in a
/// stack, while the flat neurites of tissue are packed among other cells.
constexpr double most_labelled_share = 0.7;

/// This many probes give a majority that does not depend on where they fall.
constexpr std::size_t probes_per_label = 32;

struct LabelExtent {
    double voxels = 0;
    double faces = 0;  // their area, over the volume of a voxel

    double thickness() const { return 2 * staircase_factor * voxels / faces; }
};

/// How many voxels of the run's label a row has within the run's span.
int shared_voxels(std::span<const voxels::Run> row, const voxels::Run& run) {
    int count = 0;
    for (const voxels::Run& other : voxels::runs_touching(row, run.begin, run.end)) {
        if (other.label == run.label)
            count += std::min(other.end, run.end) - std::max(other.begin, run.begin);
    }
    return count;
}

std::map<RegionId, LabelExtent> measure_extents(const voxels::LabelVolume& volume,
                                                const Vec3& spacing = {1, 1, 1}) {
    std::map<RegionId, LabelExtent> extents;
    volume.for_each_run([&](const voxels::Run& run, int j, int k) {
        const int length = run.end - run.begin;
        LabelExtent& extent = extents[run.label];
        extent.voxels += length;
        extent.faces += 2 / spacing.x +
                        2 * (length - shared_voxels(volume.row(j - 1, k), run)) / spacing.y +
                        2 * (length - shared_voxels(volume.row(j, k - 1), run)) / spacing.z;
    });
    return extents;
}

/// The number of voxels in a ball that have the given label, and the number that have any label.
/// `spacing` and `radius` are multiples of the finest spacing.
std::pair<double, double> voxels_in_ball(const voxels::LabelVolume& volume, const Vec3& spacing,
                                         const voxels::Index3& centre, RegionId label,
                                         double radius) {
    double own = 0;
    double all = 0;
    const auto reach = [&](std::size_t axis) { return static_cast<int>(radius / spacing[axis]); };
    for (int k = -reach(2); k <= reach(2); ++k) {
        for (int j = -reach(1); j <= reach(1); ++j) {
            const double squared =
                radius * radius - squared_norm({0, j * spacing.y, k * spacing.z});
            if (squared < 0) continue;
            const auto half = static_cast<int>(std::sqrt(squared) / spacing.x);
            for (const voxels::Run& run : volume.row(centre[1] + j, centre[2] + k)) {
                const int shared = std::max(0, std::min(run.end, centre[0] + half + 1) -
                                                   std::max(run.begin, centre[0] - half));
                all += shared;
                own += run.label == label ? shared : 0;
            }
        }
    }
    return {own, all};
}

}  // namespace

double count_faces(const voxels::LabelVolume& volume) {
    double faces = 0;
    for (const auto& [label, extent] : measure_extents(volume)) faces += extent.faces;
    return faces;
}

std::map<RegionId, double> mean_thickness(const voxels::LabelVolume& volume) {
    std::map<RegionId, double> thickness;
    for (const auto& [label, extent] : measure_extents(volume))
        thickness[label] = extent.thickness();
    return thickness;
}

std::vector<RegionId> find_thin_sheets(const voxels::LabelVolume& volume, const Vec3& voxel) {
    const Vec3 spacing = voxel / std::min({voxel.x, voxel.y, voxel.z});
    const double voxel_volume = spacing.x * spacing.y * spacing.z;
    struct Candidate {
        LabelExtent extent;
        double passed = 0;  // voxels, so that the probes are spread evenly over them
        std::size_t probes = 0;
        std::size_t plates = 0;
    };
    const auto least_voxels = [&](double thickness) {
        return least_disc_share * std::numbers::pi * std::pow(probe_radius * thickness, 2) *
               thickness / voxel_volume;
    };
    std::map<RegionId, Candidate> candidates;
    for (const auto& [label, extent] : measure_extents(volume, spacing)) {
        const double thickness = extent.thickness();
        if (thickness <= thickest_sheet * std::cbrt(voxel_volume) &&
            extent.voxels >= least_voxels(std::max(thickness, 1.0)))
            candidates[label] = {extent};
    }
    volume.for_each_run([&](const voxels::Run& run, int j, int k) {
        const auto found = candidates.find(run.label);
        if (found == candidates.end()) return;
        auto& [extent, passed, probes, plates] = found->second;
        passed += run.end - run.begin;
        if (passed * probes_per_label <= (static_cast<double>(probes) + 0.5) * extent.voxels)
            return;
        const double radius = probe_radius * extent.thickness();
        const voxels::Index3 middle{(run.begin + run.end) / 2, j, k};
        const auto [own, all] = voxels_in_ball(volume, spacing, middle, run.label, radius);
        double room =
            4 * std::numbers::pi / 3 / voxel_volume;  // in the ball and in the image, roughly
        for (std::size_t axis = 0; axis < 3; ++axis) {
            room *= (std::min(radius, (middle[axis] + 0.5) * spacing[axis]) +
                     std::min(radius, (volume.size()[axis] - middle[axis] - 0.5) * spacing[axis])) /
                    2;
        }
        ++probes;
        if (own >= least_voxels(extent.thickness()) && all <= most_labelled_share * room) ++plates;
    });
    std::vector<RegionId> sheets;
    for (const auto& [label, candidate] : candidates) {
        if (2 * candidate.plates > candidate.probes) sheets.push_back(label);
    }
    return sheets;
}

}  // namespace tomomesh::membranes
