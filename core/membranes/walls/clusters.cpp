#include "tomomesh/membranes/walls/clusters.hpp"

#include "tomomesh/membranes/sampling/scan.hpp"

namespace tomomesh::membranes {
namespace {

/// The runs of each cluster. Smoothing moves a wall by less than `smoothing_reach`, so an empty
/// brick of twice that side keeps two walls apart.
std::vector<std::vector<PlacedRun>> runs_by_cluster(const voxels::LabelVolume& painted) {
    const auto side = static_cast<int>(2 * smoothing_reach);
    const auto [x, y, z] = painted.size();
    voxels::LabelVolume bricks({x / side + 1, y / side + 1, z / side + 1});
    painted.for_each_run([&](const voxels::Run& run, int j, int k) {
        bricks.paint(j / side, k / side, {run.begin / side, (run.end - 1) / side + 1, 1});
    });
    std::vector<std::vector<PlacedRun>> runs(voxels::number_bodies(bricks).size() - 1);
    painted.for_each_run([&](const voxels::Run& run, int j, int k) {
        const RegionId cluster = bricks.at({run.begin / side, j / side, k / side});
        runs[static_cast<std::size_t>(cluster - 1)].push_back({j, k, run});
    });
    return runs;
}

std::vector<MidSample> samples_near(const Box& box, const MidSurface& mid) {
    std::vector<std::uint32_t> found{*mid.index.nearest(box.centre(), Box::infinity)};
    mid.index.for_each_near(box.centre(), box.diagonal() / 2, [&](std::uint32_t i) {
        if (i != found.front() && box.contains(mid.samples[i].position)) found.push_back(i);
    });
    std::ranges::sort(found);
    std::vector<MidSample> samples;
    samples.reserve(found.size());
    for (const std::uint32_t i : found) samples.push_back(mid.samples[i]);
    return samples;
}

Cluster make_cluster(const std::vector<PlacedRun>& runs, const voxels::Index3& image_size,
                     const MidSurface& mid) {
    const Box bounds = bounds_of(runs);
    // With a voxel to spare, only the sides of the whole image give caps.
    const voxels::VoxelBox box =
        voxels::VoxelBox{voxels::nearest_voxel(bounds.low - Vec3{1, 1, 1}),
                         voxels::nearest_voxel(bounds.high + Vec3{2, 2, 2})}
            .within({{}, image_size});
    Cluster cluster{.first = box.low,
                    .volume = voxels::LabelVolume(box.size()),
                    .samples = samples_near(bounds.padded(2 * smoothing_reach), mid)};
    cluster.key.add(voxels::to_point(box.low)).add(voxels::to_point(box.high));
    std::map<RegionId, RegionId> own_labels;
    for (const auto& [j, k, run] : runs) {
        const auto [own, is_new] = own_labels.try_emplace(run.label, cluster.labels.size());
        if (is_new) cluster.labels.push_back(run.label);
        cluster.volume.paint(j - box.low[1], k - box.low[2],
                             {run.begin - box.low[0], run.end - box.low[0], own->second});
        cluster.key.add(j).add(k).add(run.begin).add(run.end).add(own->second);
    }
    for (const MidSample& sample : cluster.samples)
        cluster.key.add(sample.position).add(sample.normal).add(sample.outward).add(sample.label);
    return cluster;
}

}  // namespace

std::vector<Cluster> find_clusters(const voxels::LabelVolume& painted, const MidSurface& mid) {
    const std::vector<std::vector<PlacedRun>> runs = runs_by_cluster(painted);
    std::vector<Cluster> clusters(runs.size());
    parallel_for(
        runs.size(),
        [&](std::size_t i) { clusters[i] = make_cluster(runs[i], painted.size(), mid); }, 1);
    return clusters;
}

}  // namespace tomomesh::membranes
