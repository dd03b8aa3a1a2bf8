#include "tomomesh/extract/loose_vertices.hpp"

#include <unordered_set>
#include <utility>

#include "tomomesh/geometry/crossings.hpp"
#include "tomomesh/geometry/distance.hpp"

namespace tomomesh {
namespace {

using Flags = std::vector<char>;

/// Flags the vertices that share a block of the image with a chosen one or, with `widen`, lie in
/// a block next to it. Quads that are a whole block apart cannot meet.
template <class Chosen>
Flags near(const Net& net, bool widen, const Chosen& chosen) {
    constexpr int side = 3;
    constexpr std::int64_t row = 1 << 20;
    const auto block_of = [&](std::size_t v) {
        const Index3& c = net.vertices[v].corner;
        return c[0] / side + row * (c[1] / side + row * (c[2] / side));
    };
    std::unordered_set<std::int64_t> blocks;
    for (std::size_t v = 0; v < net.vertices.size(); ++v) {
        if (chosen(v)) blocks.insert(block_of(v));
    }
    for (std::int64_t step = 1; widen && step <= row * row; step *= row) {
        for (const std::int64_t block : std::vector(blocks.begin(), blocks.end())) {
            blocks.insert({block - step, block + step});
        }
    }
    Flags flags(net.vertices.size());
    parallel_for(flags.size(),
                 [&](std::size_t v) { flags[v] = blocks.contains(block_of(v)) ? 1 : 0; });
    return flags;
}

/// The triangles that a vertex outside its cell almost touches, each with that vertex.
std::vector<IndexPair> near_misses(const Net& net, const TriangleList& list) {
    constexpr double least_gap = 0.2;
    std::vector<std::uint32_t> strays;
    std::vector<Box> boxes;
    for (std::uint32_t v = 0; v < net.points.size(); ++v) {
        if (net.excursion(v) < 0.5) continue;
        strays.push_back(v);
        boxes.push_back(Box{net.points[v], net.points[v]}.padded(least_gap));
    }
    const BoxTree tree(boxes);
    return parallel_collect<IndexPair>(list.size(), [&](std::size_t t, auto& found) {
        const TrianglePoints points = list.points_of(t);
        tree.any(bounds(points), [&](std::uint32_t item) {
            const std::uint32_t v = strays[item];
            if (std::ranges::count(list.triangles[t], v) != 0) return false;
            // A vertex beside the triangle is its neighbour in the same wall.
            const Vec3 gap = net.points[v] - closest_on_triangle(net.points[v], points);
            if (norm(gap) < least_gap &&
                std::abs(dot(gap, unit_normal(points))) > 0.8 * norm(gap)) {
                found.emplace_back(static_cast<std::uint32_t>(t), v);
            }
            return false;
        });
    });
}

/// The vertices of those listed quads that cross, almost touch, or have no good cut.
std::vector<std::uint32_t> find_offenders(const Net& net, const std::vector<std::size_t>& quads,
                                          Progress& progress) {
    std::vector<std::uint32_t> found;
    const auto blame = [&](std::size_t quad) {
        std::ranges::copy(net.quads[quad].corners, std::back_inserter(found));
    };
    TriangleList list;
    list.points = net.points;
    std::vector<std::size_t> quad_of;
    for (const std::size_t q : quads) {
        if (net.quads[q].cut == Cut::fan) blame(q);
        add_triangles(net, net.quads[q], {}, list);
        quad_of.resize(list.size(), q);
    }
    for (const auto& [a, b] : crossing_pairs(list.points, list.triangles, progress)) {
        blame(quad_of[a]);
        blame(quad_of[b]);
    }
    for (const auto& [triangle, vertex] : near_misses(net, list)) {
        blame(quad_of[triangle]);
        found.push_back(vertex);
    }
    return found;
}

}  // namespace

void tie_calm_parts(Net& net, const std::vector<Relabelled>& changes) {
    Flags restless(net.points.size());
    for (const Relabelled& change : changes) {
        for (unsigned n = 0; n < 8; ++n) {
            if (const auto v = net.find(corner_of(change.voxel, n))) restless[*v] = 1;
        }
    }
    const Flags rough =
        near(net, false, [&](std::size_t v) { return restless[v] != 0 || net.excursion(v) > 0.7; });
    for (std::size_t v = 0; v < rough.size(); ++v) net.vertices[v].loose = rough[v] != 0;
    confine(net);
}

bool LooseChecker::tie_offenders(Net& net, Progress& progress) {
    const Flags near_loose = near(net, true, [&](std::size_t v) { return net.vertices[v].loose; });
    const Flags near_change = checked_.empty() ? near_loose : near(net, true, [&](std::size_t v) {
        return net.points[v] != checked_[v] || std::ranges::binary_search(tied_, v);
    });
    checked_ = net.points;
    std::vector<std::size_t> suspects;
    for (std::size_t q = 0; q < net.quads.size(); ++q) {
        const std::uint32_t v = net.quads[q].corners[0];
        if (near_loose[v] != 0 && near_change[v] != 0) suspects.push_back(q);
    }
    tied_.clear();
    for (const std::uint32_t v : find_offenders(net, suspects, progress)) {
        if (std::exchange(net.vertices[v].loose, false)) tied_.push_back(v);
    }
    if (tied_.empty()) return false;
    std::ranges::sort(tied_);
    confine(net);
    return true;
}

}  // namespace tomomesh
