#include "tomomesh/membranes/sampling/thickness.hpp"

#include <numbers>

#include "tomomesh/membranes/sampling/mid_surface.hpp"

namespace tomomesh::membranes {
namespace {

/// The voxel faces of a smooth surface have this many times its area, averaged over all tilts.
constexpr double staircase_factor = 1.5;

/// In a ball of this many thicknesses round one of its voxels, a plate has one disc's worth of
/// voxels, a rod 0.4 and a grain 0.2. Rims and holes bring a real membrane down to about 0.8.
constexpr double probe_radius = 5;
constexpr double least_disc_share = 0.6;

/// Enough for a majority that does not depend on where the probes fall.
constexpr std::size_t probes_per_label = 32;

struct LabelExtent {
    double voxels = 0;
    double faces = 0;

    double thickness() const { return 2 * staircase_factor * voxels / faces; }
};

/// How many voxels of the run's label a row has within the run's span.
int shared_voxels(std::span<const voxels::Run> row, const voxels::Run& run) {
    int count = 0;
    for (auto other = std::ranges::upper_bound(row, run.begin, {}, &voxels::Run::end);
         other != row.end() && other->begin < run.end; ++other) {
        if (other->label == run.label)
            count += std::min(other->end, run.end) - std::max(other->begin, run.begin);
    }
    return count;
}

std::map<RegionId, LabelExtent> measure_extents(const voxels::LabelVolume& volume) {
    std::map<RegionId, LabelExtent> extents;
    volume.for_each_run([&](const voxels::Run& run, int j, int k) {
        const int length = run.end - run.begin;
        const int shared =
            shared_voxels(volume.row(j - 1, k), run) + shared_voxels(volume.row(j, k - 1), run);
        LabelExtent& extent = extents[run.label];
        extent.voxels += length;
        extent.faces += 2 + 4 * length - 2 * shared;
    });
    return extents;
}

double voxels_in_ball(const voxels::LabelVolume& volume, const voxels::Index3& centre,
                      RegionId label, double radius) {
    double count = 0;
    const auto reach = static_cast<int>(radius);
    for (int k = -reach; k <= reach; ++k) {
        for (int j = -reach; j <= reach; ++j) {
            const double squared = radius * radius - j * j - k * k;
            if (squared < 0) continue;
            const auto half = static_cast<int>(std::sqrt(squared));
            count += shared_voxels(volume.row(centre[1] + j, centre[2] + k),
                                   {centre[0] - half, centre[0] + half + 1, label});
        }
    }
    return count;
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

std::vector<RegionId> find_thin_sheets(const voxels::LabelVolume& volume) {
    struct Candidate {
        LabelExtent extent;
        double passed = 0;  // voxels, so that the probes are spread evenly over them
        std::size_t probes = 0;
        std::size_t plates = 0;
    };
    const auto least_voxels = [](double thickness) {
        return least_disc_share * std::numbers::pi * std::pow(probe_radius * thickness, 2) *
               thickness;
    };
    std::map<RegionId, Candidate> candidates;
    for (const auto& [label, extent] : measure_extents(volume)) {
        const double thickness = extent.thickness();
        if (thickness <= thickest_sheet && extent.voxels >= least_voxels(std::max(thickness, 1.0)))
            candidates[label] = {extent};
    }
    volume.for_each_run([&](const voxels::Run& run, int j, int k) {
        const auto found = candidates.find(run.label);
        if (found == candidates.end()) return;
        auto& [extent, passed, probes, plates] = found->second;
        passed += run.end - run.begin;
        if (passed * probes_per_label <= (static_cast<double>(probes) + 0.5) * extent.voxels)
            return;
        const double near = voxels_in_ball(volume, {(run.begin + run.end) / 2, j, k}, run.label,
                                           probe_radius * extent.thickness());
        ++probes;
        if (near >= least_voxels(extent.thickness())) ++plates;
    });
    std::vector<RegionId> sheets;
    for (const auto& [label, candidate] : candidates) {
        if (2 * candidate.plates > candidate.probes) sheets.push_back(label);
    }
    return sheets;
}

}  // namespace tomomesh::membranes
