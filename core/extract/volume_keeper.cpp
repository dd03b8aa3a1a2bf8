#include "tomomesh/extract/volume_keeper.hpp"

namespace tomomesh {
namespace {

constexpr double longest_step = 0.25;

std::size_t slot(RegionId label) {
    return static_cast<std::size_t>(label);
}

}  // namespace

VolumeKeeper::VolumeKeeper(const Net& net, std::vector<double> targets)
    : targets_(std::move(targets)),
      contacts_(targets_.size()),
      shares_(net.points.size()),
      normals_(net.quads.size()) {
    // A smooth wall has about two thirds of the area of its voxel faces, and less of it can move.
    constexpr double face_area = 0.6;
    const auto touch = [&](RegionId label, RegionId other) {
        if (label == outside) return;
        auto& list = contacts_[slot(label)];
        auto found = std::ranges::find(list, slot(other), &Contact::other);
        if (found == list.end()) found = list.insert(found, {slot(other)});
        found->area += face_area;
    };
    for (const Quad& quad : net.quads) {
        if (net.is_cap(quad)) continue;
        touch(quad.low, quad.high);
        touch(quad.high, quad.low);
        for (const std::uint32_t v : quad.corners) shares_[v] += 1;
    }
    for (double& share : shares_) share = 1 / std::max(share, 1.0);
}

double VolumeKeeper::measure(const Net& net) {
    volumes_.assign(targets_.size(), 0);
    for (std::size_t i = 0; i < net.quads.size(); ++i) {
        const Quad& quad = net.quads[i];
        const auto& c = quad.corners;
        normals_[i] =
            0.5 * cross(net.points[c[2]] - net.points[c[0]], net.points[c[3]] - net.points[c[1]]);
        const double cone = dot(anchor(net, quad), normals_[i]) / 3;
        volumes_[slot(quad.low)] += cone;
        volumes_[slot(quad.high)] -= cone;
    }
    double worst = 0;
    for (std::size_t i = 1; i < targets_.size(); ++i) {
        worst = std::max(worst, std::abs(volumes_[i] / targets_[i] - 1));
    }
    return worst;
}

void VolumeKeeper::solve_pressures() {
    pressures_.assign(targets_.size(), 0);
    for (int sweep = 0; sweep < 30; ++sweep) {
        for (std::size_t i = 1; i < targets_.size(); ++i) {
            double area = 0;
            double wanted = targets_[i] - volumes_[i];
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
        if (net.is_cap(quad)) continue;
        const double push = pressures_[slot(quad.low)] - pressures_[slot(quad.high)];
        const Vec3 step = std::clamp(push, -longest_step, longest_step) * normalized(normals_[i]);
        for (const std::uint32_t v : quad.corners) steps_[v] += shares_[v] * step;
    }
    return steps_;
}

}  // namespace tomomesh
