#include "tomomesh/voxels/body_net.hpp"

namespace tomomesh::voxels {
namespace {

/// A body's target volume is at least this many voxels, so that the body cannot collapse or turn
/// inside out.
constexpr double least_body_volume = 0.5;

/// A floor for the squared gradient of a body's volume, in voxels to the fourth power. It limits
/// the step of a wall that has little area to move.
constexpr double least_squared_gradient = 0.5;

/// A body of this label near the voxel; 0 if there is none.
std::size_t body_near(const LabelVolume& volume, const std::vector<VoxelBody>& bodies,
                      const Index3& voxel, RegionId label) {
    for (int n = 0; n < 27; ++n) {
        const auto body = static_cast<std::size_t>(
            volume.at({voxel[0] + n % 3 - 1, voxel[1] + n / 3 % 3 - 1, voxel[2] + n / 9 - 1}));
        if (bodies[body].label == label) return body;
    }
    return 0;
}

/// The number of voxels that each body had before the pinches were widened.
std::vector<double> original_volumes(const LabelVolume& volume,
                                     const std::vector<VoxelBody>& bodies,
                                     const std::vector<Relabelled>& changes) {
    std::vector<double> volumes(bodies.size());
    std::map<RegionId, std::size_t> largest;
    for (std::size_t b = 0; b < bodies.size(); ++b) {
        volumes[b] = static_cast<double>(bodies[b].voxels);
        std::size_t& best = largest[bodies[b].label];
        if (bodies[b].voxels > bodies[best].voxels) best = b;
    }
    for (const Relabelled& change : changes) {
        volumes[static_cast<std::size_t>(volume.at(change.voxel))] -= 1;
        if (change.before == outside) continue;
        const std::size_t near = body_near(volume, bodies, change.voxel, change.before);
        volumes[near != 0 ? near : largest[change.before]] += 1;
    }
    for (double& voxels : volumes) voxels = std::max(voxels, least_body_volume);
    return volumes;
}

/// Moves the walls around a relabelled voxel back, so that its old label regains about one voxel of
/// volume. Smoothing spreads the dent out, so a slanting membrane returns to its original thickness
/// at the very place where it was thickened.
void offset_relabelled_voxel(Net& net, const LabelVolume& volume,
                             const std::vector<VoxelBody>& bodies, const Relabelled& change) {
    const RegionId body = volume.at(change.voxel);
    const auto had_voxel = [&](RegionId other) {
        return bodies[static_cast<std::size_t>(other)].label == change.before;
    };
    std::vector<std::pair<std::size_t, Vec3>> gradients;  // of the body's volume
    double total = 0;
    for (unsigned corner = 0; corner < 8; ++corner) {
        const Cell cell = volume.cell(corner_of(change.voxel, corner));
        Vec3 gradient;
        for (unsigned n = 0; n < 8; ++n) {
            for (unsigned axis = 0; axis < 3; ++axis) {
                if (cell.labels[n] != body || !had_voxel(cell.labels[n ^ 1U << axis])) continue;
                gradient[axis] += (n >> axis & 1U) == 0 ? 0.25 : -0.25;
            }
        }
        if (gradient == Vec3{}) continue;
        gradients.emplace_back(*net.find(cell.at), gradient);
        total += squared_norm(gradient);
    }
    for (const auto& [vertex, gradient] : gradients)
        net.points[vertex] -= gradient / std::max(total, least_squared_gradient);
}

}  // namespace

WidenedLabels WidenedLabels::part(const VoxelBox& box) const {
    WidenedLabels result{volume.part(box), {}};
    for (const auto& [voxel, before] : changes) {
        if (box.contains(voxel))
            result.changes.push_back({VoxelBox{voxel, voxel}.seen_from(box.low).low, before});
    }
    return result;
}

void BodyNet::name_labels() {
    for (Quad& quad : net.quads) {
        quad.low = bodies[static_cast<std::size_t>(quad.low)].label;
        quad.high = bodies[static_cast<std::size_t>(quad.high)].label;
    }
}

BodyNet build_body_net(LabelVolume volume, const std::vector<Relabelled>& changes,
                       bool will_be_smoothed) {
    BodyNet result;
    result.bodies = number_bodies(volume);
    result.net = build_net(volume);
    result.volumes = original_volumes(volume, result.bodies, changes);
    if (!will_be_smoothed) return result;
    for (const Relabelled& change : changes)
        offset_relabelled_voxel(result.net, volume, result.bodies, change);
    return result;
}

}  // namespace tomomesh::voxels
