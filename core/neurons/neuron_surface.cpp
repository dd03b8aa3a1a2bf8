#include "tomomesh/neurons/neuron_surface.hpp"

#include <fmt/core.h>

#include <memory>
#include <numeric>
#include <unordered_map>

#include "tomomesh/base/memory.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"
#include "tomomesh/voxels/label_volume.hpp"
#include "tomomesh/voxels/marching.hpp"

namespace tomomesh::neurons {
namespace {

using voxels::Index3;

/// The bits in each integer coordinate of a corner. An edge is identified by the sum of its two
/// ends, and the three coordinates of that sum must fit in one 64-bit key.
constexpr int coordinate_bits = 20;

/// The memory for each square of wall whose side is the spacing. Such a square has about five
/// vertices, which with their triangles go on to become a mesh.
constexpr double bytes_per_sample = 1200;

/// How closely the wall is known, as a share of the sample spacing.
constexpr double detail_per_spacing = 0.5;

// Three bisections halve a cube's side. Each array has a radius for each of those three stages, as
// a multiple of the cube's side, for a ball about the midpoint of a tetrahedron's longest edge. The
// ball of `tet_radii` contains the tetrahedron. The hulls within the ball of `nested_radii` decide
// whether the tetrahedron is bisected. That ball contains the corresponding balls of the children,
// so neighbouring tetrahedra always agree and leave no cracks (Lindstrom and Pascucci 2001).
constexpr std::array tet_radii{0.87, 0.71, 0.71};
constexpr std::array nested_radii{2.87, 2.37, 1.87};

/// A tetrahedron, and the hulls that come near it.
struct Node {
    std::array<Index3, 4> corners;
    int level = 0;
    std::vector<std::uint32_t> hulls;
};

/// The part of the wall within one node. Each vertex is identified by the edge that it lies on.
struct WallPart {
    TriangleList list;
    std::vector<std::uint64_t> edges;
};

class Bisector {
public:
    explicit Bisector(std::vector<Hull> hulls) : hulls_(std::move(hulls)) {
        Box box;
        for (const Hull& hull : hulls_) {
            box.add(hull.a.bounds().padded(2 * hull.spacing));
            box.add(hull.b.bounds().padded(2 * hull.spacing));
        }
        const double finest = std::ranges::min(hulls_, {}, &Hull::spacing).spacing;
        const int halvings = static_cast<int>(
            std::ceil(std::log2(std::max({box.size().x, box.size().y, box.size().z}) / finest)));
        if (halvings >= coordinate_bits) {
            throw InputError(
                fmt::format("the neuron is over {} times as long as its finest spacing, {:.4g}. "
                            "Correct its smallest "
                            "radii, or give a larger --resolution",
                            1 << (coordinate_bits - 1), finest));
        }
        side_ = std::ldexp(finest, halvings);
        // The grid is shifted by odd fractions. Otherwise many samples would lie exactly on the
        // wall of a tube that runs along an axis.
        origin_ = box.low + finest * Vec3{0.31, 0.23, 0.17};
        for (Hull& hull : hulls_) {
            constexpr double rounding = 1e-6;
            const int level =
                static_cast<int>(std::ceil(3 * std::log2(side_ / hull.spacing) - rounding));
            levels_.push_back(level);
            // Linear interpolation overestimates the distance to a curved wall, so the radii are
            // enlarged by the average error.
            const double squared = std::pow(side_ * std::exp2(-level / 3.0), 2);
            const double bent_axes = hull.a.centre == hull.b.centre ? 2 : 1;
            for (Ball* ball : {&hull.a, &hull.b})
                ball->radius += bent_axes * squared / 12 / ball->radius;
        }
    }

    std::vector<Node> roots() const {
        std::vector<std::uint32_t> all(hulls_.size());
        std::iota(all.begin(), all.end(), 0);
        std::vector<Node> nodes;
        for (const auto& tet : voxels::kuhn_tets) {
            Node& node = nodes.emplace_back(Node{{}, 0, all});
            for (std::size_t k = 0; k < 4; ++k) {
                for (std::size_t axis = 0; axis < 3; ++axis)
                    node.corners[k][axis] = (tet[k] >> axis & 1U) != 0 ? 1 << coordinate_bits : 0;
            }
        }
        return nodes;
    }

    /// Bisects the node, and calls `leaf(node)` for each final tetrahedron that the wall may pass
    /// through. Bisection also stops at the level `deepest`; -1 sets no limit.
    template <class Leaf>
    void descend(const Node& node, int deepest, const Leaf& leaf) const {
        if (node.level == deepest) return leaf(node);
        const auto stage = static_cast<std::size_t>(node.level % 3);
        const std::size_t far = 3 - stage;
        Index3 middle{};
        for (std::size_t axis = 0; axis < 3; ++axis)
            middle[axis] = (node.corners[0][axis] + node.corners[far][axis]) / 2;
        const double side = std::ldexp(side_, -node.level / 3);
        const Vec3 centre = place(middle);
        Node child{node.corners, node.level + 1, {}};
        child.hulls.reserve(node.hulls.size());
        double least = Box::infinity;
        bool is_bisected = false;
        for (const std::uint32_t i : node.hulls) {
            const double distance = hulls_[i].distance(centre);
            if (distance >= nested_radii[stage] * side) continue;
            least = std::min(least, distance);
            child.hulls.push_back(i);
            is_bisected = is_bisected || levels_[i] > node.level;
        }
        if (std::abs(least) > tet_radii[stage] * side) return;
        if (!is_bisected) return leaf(node);
        child.corners[far] = middle;
        descend(child, deepest, leaf);
        std::copy_n(node.corners.begin() + 1, far, child.corners.begin());
        descend(child, deepest, leaf);
    }

    WallPart march(const Node& start, const Progress& progress) const {
        // A vertex stays this share of an edge away from the corners, so that no triangle vanishes.
        constexpr double least_edge_share = 0.02;
        struct Sample {
            Index3 at;
            double distance;
        };
        WallPart part;
        std::unordered_map<std::uint64_t, std::uint32_t> numbers;
        const auto vertex = [&](const Sample& inner, const Sample& outer) {
            std::uint64_t edge = 0;
            for (const int sum : voxels::shifted(inner.at, outer.at))
                edge = edge << (coordinate_bits + 1) | static_cast<std::uint64_t>(sum);
            const auto [entry, is_new] = numbers.try_emplace(edge, part.edges.size());
            if (!is_new) return entry->second;
            const double share = std::clamp(inner.distance / (inner.distance - outer.distance),
                                            least_edge_share, 1 - least_edge_share);
            part.edges.push_back(edge);
            return part.list.add_point(place(inner.at) +
                                       share * (place(outer.at) - place(inner.at)));
        };
        descend(start, -1, [&](const Node& node) {
            progress.check();
            std::array<Sample, 4> samples{};
            for (std::size_t k = 0; k < 4; ++k) {
                samples[k] = {node.corners[k], Box::infinity};
                for (const std::uint32_t i : node.hulls)
                    samples[k].distance =
                        std::min(samples[k].distance, hulls_[i].distance(place(node.corners[k])));
            }
            voxels::march_tetrahedron(
                samples, [](const Sample& sample) { return sample.distance < 0; },
                [](const Sample& sample) { return voxels::to_point(sample.at); }, vertex,
                [&](const TriangleIndices& triangle) { part.list.add(triangle, {outside, 1}); });
        });
        return part;
    }

private:
    Vec3 place(const Index3& corner) const {
        return origin_ + side_ / (1 << coordinate_bits) * voxels::to_point(corner);
    }

    std::vector<Hull> hulls_;
    std::vector<int> levels_;  // for each hull, the level of bisection that its spacing needs
    Vec3 origin_;
    double side_ = 0;
};

TriangleList join_parts(std::vector<WallPart> parts) {
    std::vector<std::pair<std::uint64_t, std::uint32_t>> by_edge;
    TriangleList all;
    for (WallPart& part : parts) {
        for (const std::uint64_t edge : part.edges) by_edge.emplace_back(edge, by_edge.size());
        all.append(std::exchange(part, {}).list);
    }
    std::ranges::sort(by_edge);
    std::vector<std::uint32_t> firsts(by_edge.size());
    for (std::size_t i = 0; i < by_edge.size(); ++i) {
        const bool repeats = i > 0 && by_edge[i].first == by_edge[i - 1].first;
        firsts[by_edge[i].second] = repeats ? firsts[by_edge[i - 1].second] : by_edge[i].second;
    }
    for (TriangleIndices& triangle : all.triangles) {
        for (std::uint32_t& v : triangle) v = firsts[v];
    }
    all.drop_unused_points();
    return all;
}

}  // namespace

voxels::Extraction extract_neuron(const Neuron& neuron, const NeuronOptions& options,
                                  Progress& progress) {
    const Hulls hulls = hulls_of(neuron, options);
    require_memory(bytes_per_sample * hulls.samples, "building the neuron's surface",
                   "Try a larger --resolution.");
    const Bisector bisector(hulls.all);
    constexpr int level_of_tasks = 12;  // cubes whose side is a sixteenth of the whole
    std::vector<Node> tasks;
    for (const Node& root : bisector.roots())
        bisector.descend(root, level_of_tasks, [&](const Node& node) { tasks.push_back(node); });
    std::vector<WallPart> parts(tasks.size());
    parallel_for(
        tasks.size(), [&](std::size_t i) { parts[i] = bisector.march(tasks[i], progress); }, 1);

    voxels::Extraction result;
    result.triangles = join_parts(std::move(parts));
    result.regions[1] = {};
    const auto [finest, coarsest] = std::ranges::minmax(hulls.all, {}, &Hull::spacing);
    result.voxel = {{{finest.spacing, 0, 0}, {0, finest.spacing, 0}, {0, 0, finest.spacing}}};
    result.findings.push_back(
        {"neuron_sampled", fmt::format("the neuron was sampled at spacings from {:.4g} to {:.4g}",
                                       finest.spacing, coarsest.spacing)});
    if (hulls.widened > 0) {
        result.findings.push_back(
            {"branches_widened",
             fmt::format("{} of {} segments were widened to a radius of {:.4g}, since they have {}",
                         hulls.widened, neuron.segments.size(), hulls.least_radius,
                         options.resolution ? "a radius below the --resolution" : "no radius"),
             hulls.widened});
    }
    return result;
}

SizeField detail_of(const Neuron& neuron, const NeuronOptions& options) {
    const auto hulls = std::make_shared<const std::vector<Hull>>(hulls_of(neuron, options).all);
    std::vector<Box> boxes;
    for (const Hull& hull : *hulls) {
        boxes.push_back(hull.a.bounds());
        boxes.back().add(hull.b.bounds());
    }
    // The detail size grows with the distance from each hull, so that it changes smoothly where two
    // hulls meet.
    constexpr double gradation = 0.25;
    return [hulls, tree = std::make_shared<const BoxTree>(boxes)](const Vec3& p) {
        double detail = Box::infinity;
        double squared_reach = Box::infinity;
        tree->search(p, squared_reach, [&](std::uint32_t i) {
            const Hull& hull = (*hulls)[i];
            detail = std::min(detail, detail_per_spacing * hull.spacing +
                                          gradation * std::max(0.0, hull.distance(p)));
            squared_reach = detail * detail / gradation / gradation;
        });
        return detail;
    };
}

}  // namespace tomomesh::neurons
