#include "tomomesh/voxels/labels.hpp"

#include <fmt/core.h>

#include "tomomesh/model/legend_adder.hpp"
#include "tomomesh/voxels/body_net.hpp"
#include "tomomesh/voxels/net/fairing.hpp"

namespace tomomesh::voxels {
namespace {

/// A label whose volume is missed by a larger share gets a finding, as the header promises.
constexpr double reported_volume_error = 0.005;

/// Makes a region named "space" or "space_N" of each body of the label. The largest body keeps the
/// label, and the others get new labels after the highest.
void split_label(std::vector<VoxelBody>& bodies, RegionId label, Extraction& result) {
    std::vector<VoxelBody*> parts;
    for (VoxelBody& body : bodies) {
        if (body.label == label) parts.push_back(&body);
    }
    std::ranges::stable_sort(parts, std::greater<>(), &VoxelBody::voxels);
    LegendAdder adder(result.regions);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const Region region{.name = i == 0 ? "space" : fmt::format("space_{}", i + 1)};
        if (i == 0) result.regions[label] = region;
        if (i > 0) parts[i]->label = adder.add(region);
    }
}

void report_volumes(const LabelCounts& labels, const std::vector<VoxelBody>& bodies,
                    const std::vector<double>& reached, const Grid& grid, Extraction& result) {
    std::map<RegionId, double> totals;
    for (std::size_t b = 1; b < bodies.size(); ++b) {
        totals[bodies[b].label] += reached[b];
        result.regions[bodies[b].label] = {};
    }
    for (const auto& [label, all] : labels) {
        const double error = totals[label] / static_cast<double>(all.voxels) - 1;
        if (std::abs(error) <= reported_volume_error) continue;
        result.findings.push_back(
            {"label_volume_changed",
             fmt::format("the surface of label {} encloses {:.4g} voxels instead of {}, since "
                         "parts of it are connected only by the edges or corners of voxels",
                         label, totals[label], all.voxels),
             1, grid.position(to_point(all.voxel))});
    }
}

}  // namespace

Finding widened_pinches(std::size_t voxels, const Vec3& position) {
    return {
        "pinch_widened",
        fmt::format(
            "relabelled {} voxels where a label touched itself only along an edge or at a corner",
            voxels),
        voxels, position};
}

std::vector<Finding> describe_islands(const std::vector<VoxelBody>& islands, const Grid& grid) {
    std::map<RegionId, std::vector<VoxelBody>> by_label;
    for (const VoxelBody& body : islands) by_label[body.label].push_back(body);
    std::vector<Finding> findings;
    for (const auto& [label, bodies] : by_label) {
        std::size_t voxels = 0;
        for (const VoxelBody& body : bodies) voxels += body.voxels;
        const std::string what =
            label == outside ? fmt::format("filled {} cavities", bodies.size())
                             : fmt::format("dropped {} islands of label {}", bodies.size(), label);
        findings.push_back(
            {label == outside ? "cavity_filled" : "island_dropped",
             fmt::format("{}, with {} voxels in all", what, voxels), bodies.size(),
             grid.position(to_point(std::ranges::max(bodies, {}, &VoxelBody::voxels).first))});
    }
    return findings;
}

std::vector<Finding> drop_islands(LabelVolume& volume, const Grid& grid, std::size_t least) {
    return least <= 1 ? std::vector<Finding>{}
                      : describe_islands(drop_islands(volume, least), grid);
}

Extraction extract_labels(LabelVolume volume, const Grid& grid, const LabelOptions& options,
                          Progress& progress) {
    Extraction result;
    result.findings = drop_islands(volume, grid, options.min_island);
    LabelCounts labels;
    count_labels(volume, labels);
    if (options.space != outside) fill_background(volume, options.space);
    const auto changes =
        widen_pinches(volume, labels, VoxelBox{{}, volume.size()}.padded({1, 1, 1}), progress);
    if (!changes.empty())
        result.findings.push_back(
            widened_pinches(changes.size(), grid.position(to_point(changes.front().voxel))));
    BodyNet walls = build_body_net(std::move(volume), changes, options.smoothing > 0);
    const auto reached = fair(walls.net, grid, walls.volumes, changes, options.smoothing, progress);
    report_volumes(labels, walls.bodies, reached, grid, result);
    if (options.space != outside) split_label(walls.bodies, options.space, result);
    walls.name_labels();
    result.triangles = triangulate(walls.net, grid);
    return result;
}

}  // namespace tomomesh::voxels
