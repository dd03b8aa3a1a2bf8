#include "tomomesh/voxels/volume_keeper.hpp"

namespace tomomesh {
namespace {

constexpr double tolerance = 1e-3;
constexpr double shortest_step = 1e-4;
constexpr double longest_step = 0.25;

std::size_t slot(RegionId label) {
    return static_cast<std::size_t>(label);
}

}  // namespace

VolumeKeeper::VolumeKeeper(const Net& net, std::vector<double> targets)
    : targets_(std::move(targets)),
      contacts_(targets_.size()),
      shares_(net.points.size()),
      faces_(net.quads.size()) {
    // A smooth wall has about two thirds of the area of its voxel faces, and less of it can move.
    constexpr double face_area = 0.6;
    std::map<std::pair<RegionId, RegionId>, double> areas;
    for (const Quad& quad : net.quads) {
        if (net.is_cap(quad)) continue;
        areas[std::minmax(quad.low, quad.high)] += face_area;
        for (const std::uint32_t v : quad.corners) shares_[v] += 1;
    }
    for (const auto& [pair, area] : areas) {
        contacts_[slot(pair.first)].push_back({slot(pair.second), area});
        contacts_[slot(pair.second)].push_back({slot(pair.first), area});
    }
    for (double& share : shares_) share = 1 / std::max(share, 1.0);
}

bool VolumeKeeper::measure(const Net& net) {
    parallel_for(
        net.quads.size(),
        [&](std::size_t i) {
            const auto& c = net.quads[i].corners;
            const Vec3 normal =
                cross(net.points[c[2]] - net.points[c[0]], net.points[c[3]] - net.points[c[1]]);
            faces_[i] = {normalized(normal), dot(anchor(net, net.quads[i]), normal) / 6};
        },
        4096);
    volumes_.assign(targets_.size(), 0);
    for (std::size_t i = 0; i < net.quads.size(); ++i) {
        volumes_[slot(net.quads[i].low)] += faces_[i].cone;
        volumes_[slot(net.quads[i].high)] -= faces_[i].cone;
    }
    for (std::size_t i = 1; i < targets_.size(); ++i) {
        if (std::abs(volumes_[i] - targets_[i]) > tolerance * targets_[i]) return false;
    }
    return true;
}

void VolumeKeeper::solve_pressures() {
    pressures_.assign(targets_.size(), 0);
    for (int sweep = 0; sweep < 30; ++sweep) {
        for (std::size_t i = 1; i < targets_.size(); ++i) {
            double area = 0;
            double wanted = targets_[i] - volumes_[i];
            if (std::abs(wanted) < tolerance / 4 * targets_[i]) wanted = 0;
            for (const Contact& contact : contacts_[i]) {
                area += contact.area;
                wanted += contact.area * pressures_[contact.other];
            }
            if (area > 0) pressures_[i] = wanted / area;
        }
    }
}

const std::vector<Vec3>& VolumeKeeper::steps(const Net& net) {
    solve_pressures();
    steps_.assign(net.points.size(), {});
    for (std::size_t i = 0; i < net.quads.size(); ++i) {
        const Quad& quad = net.quads[i];
        const double push = pressures_[slot(quad.low)] - pressures_[slot(quad.high)];
        if (std::abs(push) < shortest_step || net.is_cap(quad)) continue;
        const Vec3 step = std::clamp(push, -longest_step, longest_step) * faces_[i].normal;
        for (const std::uint32_t v : quad.corners) steps_[v] += shares_[v] * step;
    }
    return steps_;
}

}  // namespace tomomesh
