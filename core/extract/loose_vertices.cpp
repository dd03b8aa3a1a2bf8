#include "tomomesh/extract/loose_vertices.hpp"

#include <unordered_set>
#include <utility>

#include "tomomesh/geometry/crossings.hpp"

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

/// The quads, among those listed, that cross one another.
std::vector<std::size_t> crossing_quads(const Net& net, const std::vector<std::size_t>& quads,
                                        Progress& progress) {
    TriangleList list;  // each triangle's marker is the number of its quad
    list.points = net.points;
    for (const std::size_t q : quads) {
        add_triangles(net, net.quads[q], {.marker = static_cast<MarkerId>(q)}, list);
    }
    std::vector<std::size_t> found;
    for (const auto& [a, b] : crossing_pairs(list.points, list.triangles, progress)) {
        for (const std::size_t t : {a, b})
            found.push_back(static_cast<std::size_t>(list.walls[t].marker));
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
    std::vector<std::size_t> offenders = crossing_quads(net, suspects, progress);
    std::ranges::copy_if(suspects, std::back_inserter(offenders),
                         [&](std::size_t q) { return net.quads[q].cut == Cut::fan; });

    tied_.clear();
    for (const std::size_t q : offenders) {
        for (const std::uint32_t v : net.quads[q].corners) {
            if (std::exchange(net.vertices[v].loose, false)) tied_.push_back(v);
        }
    }
    if (tied_.empty()) return false;
    std::ranges::sort(tied_);
    confine(net);
    return true;
}

}  // namespace tomomesh
