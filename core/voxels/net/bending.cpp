#include "tomomesh/voxels/net/bending.hpp"

#include <bit>

namespace tomomesh::voxels {
namespace {

using Lanes = float __attribute__((vector_size(16)));

/// Precomputed values for a subset of a vertex's six directions (-x, +x, -y, +y, -z, +z).
/// `side_sets` is indexed by the subset's bits.
struct SideSet {
    Lanes directions{};  // the sum of the unit vectors
    std::array<Lanes, 6> masks{};
    float count = 0;
    float weight = 0;  // 1 / count
};

const std::array<SideSet, 64> side_sets = [] {
    std::array<SideSet, 64> sets{};
    for (unsigned bits = 1; bits < sets.size(); ++bits) {
        SideSet& set = sets[bits];
        for (unsigned side = 0; side < 6; ++side) {
            if ((bits >> side & 1U) == 0) continue;
            set.directions[side / 2] += side % 2 == 0 ? -1.0F : 1.0F;
            set.masks[side] += 1;
        }
        set.count = static_cast<float>(std::popcount(bits));
        set.weight = 1 / set.count;
    }
    return sets;
}();

/// Sums `values` over the vertex's neighbours in `sides`. Masks replace branches, which the
/// processor could not predict. Where a neighbour is missing, `next` holds the vertex itself, so
/// every index is valid.
inline Lanes sum_over(const NetVertex& vertex, const SideSet& sides,
                      const std::vector<Lanes>& values) {
    const auto term = [&](std::size_t side) {
        return sides.masks[side] * values[vertex.next[side]];
    };
    return (term(0) + term(1)) + (term(2) + term(3)) + (term(4) + term(5));
}

Lanes displacement_of(const Net& net, std::size_t i) {
    const Vec3 d = net.points[i] - to_point(net.vertices[i].corner);
    return Lanes{static_cast<float>(d.x), static_cast<float>(d.y), static_cast<float>(d.z), 0};
}

}  // namespace

BendingDescent::BendingDescent(const Net& net)
    : stencils_(net.points.size()), now_(stencils_.size()), laplacians_(stencils_.size()) {
    const auto neighbours_of = [&](std::size_t i) -> std::uint8_t {
        const NetVertex& vertex = net.vertices[i];
        if (vertex.curves == 0) return vertex.edges;
        return std::popcount(vertex.curves) == 2 ? vertex.curves : 0;
    };
    const auto prepare = [&](std::size_t i) {
        const NetVertex& vertex = net.vertices[i];
        Stencil& stencil = stencils_[i];
        stencil.neighbours = neighbours_of(i);
        float load = 1;
        for (unsigned side = 0; side < 6; ++side) {
            const std::uint8_t others =
                (vertex.edges >> side & 1) == 0 ? 0 : neighbours_of(vertex.next[side]);
            if ((others >> (side ^ 1U) & 1) == 0) continue;
            stencil.dependents |= static_cast<std::uint8_t>(1U << side);
            load += side_sets[others].weight;
        }
        stencil.step = 0.5F / load;
        for (unsigned axis = 0; axis < 3; ++axis)
            stencil.borders |= static_cast<std::uint8_t>(net.on_border(i, axis) ? 1U << axis : 0U);
        now_[i] = displacement_of(net, i);
    };
    parallel_for(stencils_.size(), prepare, Net::vertices_per_task);
    ahead_ = now_;
}

void BendingDescent::descend(const Net& net) {
    const auto find_laplacian = [&](std::size_t i) {
        const SideSet& sides = side_sets[stencils_[i].neighbours];
        const Lanes sum = sides.directions + sum_over(net.vertices[i], sides, ahead_);
        laplacians_[i] = sides.weight * (ahead_[i] - sides.weight * sum);
    };
    parallel_for(now_.size(), find_laplacian, Net::vertices_per_task);

    std::array<Lanes, 8> reaches{};
    for (unsigned borders = 0; borders < reaches.size(); ++borders) {
        for (unsigned axis = 0; axis < 3; ++axis)
            reaches[borders][axis] =
                (borders >> axis & 1U) == 0 ? float{Net::unconstrained_reach} : 0;
    }
    const float momentum = static_cast<float>(passes_) / static_cast<float>(passes_ + 3);
    const auto step = [&](std::size_t i) {
        const Stencil& stencil = stencils_[i];
        const Lanes gradient =
            side_sets[stencil.neighbours].count * laplacians_[i] -
            sum_over(net.vertices[i], side_sets[stencil.dependents], laplacians_);
        const Lanes reach = reaches[stencil.borders];
        Lanes next = ahead_[i] - stencil.step * gradient;
        next = next > reach ? reach : next;
        next = next < -reach ? -reach : next;
        ahead_[i] = next + momentum * (next - now_[i]);
        now_[i] = next;
    };
    parallel_for(now_.size(), step, Net::vertices_per_task);
    ++passes_;
}

void BendingDescent::store(Net& net) const {
    const auto place = [&](std::size_t i) {
        net.points[i] = to_point(net.vertices[i].corner) + Vec3{now_[i][0], now_[i][1], now_[i][2]};
    };
    parallel_for(now_.size(), place, Net::vertices_per_task);
}

void BendingDescent::load(const Net& net) {
    const auto follow = [&](std::size_t i) {
        const Lanes change = displacement_of(net, i) - now_[i];
        now_[i] += change;
        ahead_[i] += change;
    };
    parallel_for(now_.size(), follow, Net::vertices_per_task);
}

}  // namespace tomomesh::voxels
