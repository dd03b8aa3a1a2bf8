#include "tomomesh/voxels/net/junctions.hpp"

namespace tomomesh::voxels {
namespace {

/// Edges of a junction are kept this long, in voxels, and its walls this far apart, in radians.
/// Smaller values leave poor elements there; larger ones keep the voxel steps.
constexpr double shortest_junction_edge = 0.6;
constexpr double narrowest_wedge = radians(50);

/// This share of an edge's original direction is added to the edge, so that even a collapsed edge
/// has a direction in which to grow.
constexpr double axis_bias = 0.2;

/// A wedge opens by at most this many radians at once, since the step only approximates a rotation.
constexpr double largest_wedge_step = 1.0;

}  // namespace

Junctions::Junctions(const Net& net) {
    struct Leaf {
        Ends edge;
        std::size_t turn;  // by quarters about the edge
        Ends far;
    };
    const auto add_leaves = [&](std::size_t i, std::vector<Leaf>& found) {
        const Quad& quad = net.quads[i];
        const auto [a, b, c, d] = quad.corners;
        const auto enter = [&](unsigned offset, const Leaf& leaf) {
            const unsigned side = 2 * ((quad.axis + offset) % 3) + 1;
            if ((net.vertices[leaf.edge[0]].curves >> side & 1) != 0) found.push_back(leaf);
        };
        enter(1, {{a, b}, 0, {d, c}});
        enter(2, {{a, d}, 1, {b, c}});
        enter(1, {{d, c}, 2, {a, b}});
        enter(2, {{b, c}, 3, {a, d}});
    };
    auto leaves = parallel_collect<Leaf>(net.quads.size(), add_leaves, Net::vertices_per_task);
    std::ranges::sort(leaves, {}, [](const Leaf& leaf) {
        return std::uint64_t{leaf.edge[0]} << 32U | leaf.edge[1];
    });
    for (auto leaf = leaves.begin(); leaf != leaves.end();) {
        const Ends edge = edges_.emplace_back(leaf->edge);
        std::array<std::optional<Ends>, 4> fan;
        for (; leaf != leaves.end() && leaf->edge == edge; ++leaf) fan[leaf->turn] = leaf->far;
        for (std::size_t turn = 0; turn < 4; ++turn) {
            const auto& next = fan[(turn + 1) % 4];
            if (fan[turn] && next) wedges_.push_back({edge, *fan[turn], *next});
        }
    }
}

void Junctions::open(Net& net) const {
    auto& p = net.points;
    const auto middle = [&](const Ends& ends) { return midpoint(p[ends[0]], p[ends[1]]); };
    const auto shift = [&](const Ends& ends, const Vec3& by) {
        for (const std::uint32_t v : ends) p[v] += by;
    };
    for (const auto& [a, b] : edges_) {
        if (squared_norm(p[a] - p[b]) >= shortest_junction_edge * shortest_junction_edge) continue;
        const Vec3 axis = to_point(net.vertices[b].corner) - to_point(net.vertices[a].corner);
        const Vec3 step = (shortest_junction_edge - distance(p[a], p[b])) / 2 *
                          normalized(p[b] - p[a] + axis_bias * axis);
        p[a] -= step;
        p[b] += step;
    }
    const auto arms_of = [&](const Wedge& wedge, const Vec3& axis) {
        return std::array{cross(axis, middle(wedge.first) - middle(wedge.edge)),
                          cross(axis, middle(wedge.second) - middle(wedge.edge))};
    };
    const auto add_if_narrow = [&, steepest = std::tan(narrowest_wedge)](
                                   std::size_t i, std::vector<Wedge>& found) {
        const Vec3 axis = p[wedges_[i].edge[1]] - p[wedges_[i].edge[0]];
        const auto [first, second] = arms_of(wedges_[i], axis);
        const double run = dot(first, second);
        if (run > 0 && dot(cross(first, second), axis) < steepest * run * norm(axis))
            found.push_back(wedges_[i]);
    };
    for (const Wedge& wedge :
         parallel_collect<Wedge>(wedges_.size(), add_if_narrow, Net::vertices_per_task)) {
        const Vec3 axis = normalized(p[wedge.edge[1]] - p[wedge.edge[0]]);
        const auto [first, second] = arms_of(wedge, axis);
        if (dot(first, second) <= 0) continue;
        const double deficit =
            narrowest_wedge - std::atan2(dot(cross(first, second), axis), dot(first, second));
        if (deficit <= 0) continue;
        shift(wedge.first, -std::min(deficit, largest_wedge_step) / 2 * first);
        shift(wedge.second, std::min(deficit, largest_wedge_step) / 2 * second);
    }
}

}  // namespace tomomesh::voxels
