#include "tomomesh/voxels/net/volume_keeper.hpp"

namespace tomomesh::voxels {
namespace {

constexpr double shortest_push = 1e-4;  // in voxels; less is not worth a write
constexpr double longest_push = 0.25;   // in voxels; more could fold a quad

std::size_t slot(RegionId label) {
    return static_cast<std::size_t>(label);
}

/// The quad's normal, whose length is twice the quad's area.
Vec3 quad_normal(const Net& net, const Quad& quad) {
    const auto& c = quad.corners;
    return cross(net.points[c[2]] - net.points[c[0]], net.points[c[3]] - net.points[c[1]]);
}

}  // namespace

VolumeKeeper::VolumeKeeper(const Net& net, std::vector<double> targets)
    : targets_(std::move(targets)), shares_(net.points.size()), cones_(net.quads.size()) {
    // The area of smooth wall for each voxel face lies between 0.58 and 1. Too low a guess would
    // make the steps overshoot.
    constexpr double face_area = 0.7;
    std::vector<Compliances::iterator> last(targets_.size(), areas_.end());  // spares most lookups
    for (const Quad& quad : net.quads) {
        if (net.is_cap(quad)) continue;
        const Compliances::key_type pair = std::minmax(quad.low, quad.high);
        auto& row = last[slot(pair.second)];
        if (row == areas_.end() || row->first != pair) row = areas_.try_emplace(pair).first;
        row->second += face_area;
        for (const std::uint32_t v : quad.corners) shares_[v] += 1;
    }
    for (float& share : shares_) share = 1 / std::max(share, 1.0F);
}

double VolumeKeeper::measure(const Net& net, double tolerance) {
    const auto measure_cone = [&](std::size_t i) {
        const Quad& quad = net.quads[i];
        cones_[i] = dot(fan_apex(net, quad), quad_normal(net, quad)) / 6;
    };
    parallel_for(net.quads.size(), measure_cone, Net::vertices_per_task);
    volumes_.assign(targets_.size(), 0);
    for (std::size_t i = 0; i < net.quads.size(); ++i) {
        volumes_[slot(net.quads[i].low)] += cones_[i];
        volumes_[slot(net.quads[i].high)] -= cones_[i];
    }
    double excess = 0;
    for (std::size_t i = 1; i < targets_.size(); ++i)
        excess += std::max(0.0, std::abs(volumes_[i] - targets_[i]) - tolerance * targets_[i]);
    return excess;
}

void VolumeKeeper::push(Net& net, double tolerance) const {
    // The pressures need not converge, since each pass of the fairing corrects the error that the
    // pass before it left.
    constexpr int sweeps = 30;
    std::map<RegionId, double> missing;
    for (RegionId label = 1; slot(label) < targets_.size(); ++label) {
        const double volume = targets_[slot(label)] - volumes_[slot(label)];
        if (std::abs(volume) >= tolerance * targets_[slot(label)]) missing[label] = volume;
    }
    std::vector<double> pressures(targets_.size());
    for (const auto& [label, pressure] : solve_pressures(areas_, missing, sweeps))
        pressures[slot(label)] = pressure;
    struct Step {
        std::uint32_t quad;
        std::array<float, 3> along;
    };
    const auto add_step = [&](std::size_t i, std::vector<Step>& steps) {
        const Quad& quad = net.quads[i];
        const double push = pressures[slot(quad.low)] - pressures[slot(quad.high)];
        if (std::abs(push) < shortest_push || net.is_cap(quad)) return;
        const Vec3 step =
            std::clamp(push, -longest_push, longest_push) * normalized(quad_normal(net, quad));
        steps.push_back(
            {static_cast<std::uint32_t>(i),
             {static_cast<float>(step.x), static_cast<float>(step.y), static_cast<float>(step.z)}});
    };
    for (const auto& [quad, along] :
         parallel_collect<Step>(net.quads.size(), add_step, Net::vertices_per_task)) {
        for (const std::uint32_t v : net.quads[quad].corners)
            net.points[v] += shares_[v] * Vec3{along[0], along[1], along[2]};
    }
}

}  // namespace tomomesh::voxels
