#include "tomomesh/condition/remeshing/necks.hpp"

#include <numbers>
#include <queue>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {
namespace {

/// In radians: the most angle excess that the vertices within two edges of a vertex may hold. Bumps
/// and dents cancel in that sum, and a sharp fork, which has pi at one point, stays just below it.
constexpr double most_flare = 3.3;

/// In radians. A vertex with less excess than an even share of `most_flare` is not a neck's centre.
constexpr double least_centre_excess = 0.15;

/// Edges shrink so that this share of `most_flare` is left, which mostly spares another round. They
/// shrink to no less than the second share at a time, since a coarse neck shows its shape poorly.
constexpr double flare_aim = 0.7;
constexpr double fastest_neck_shrink = 0.4;

/// Of the finest wave that voxels can show: no neck in an image gets edges shorter than a voxel.
constexpr double finest_for_voxel_necks = 0.5;

/// Half of a short neck's resistance lies in the funnels before and behind it, so the size grows
/// there at half the usual rate, for this many of the neck's present edges.
constexpr double funnel_gradation = 0.2;
constexpr double funnel_edges = 4;

/// A size at a vertex, which spreads along the wall until it has grown to `largest`.
struct Funnel {
    double size;
    double largest;
    Vertex vertex;

    friend auto operator<=>(const Funnel&, const Funnel&) = default;
};

/// How far the angles round a vertex exceed a full turn: positive at a saddle. None on a junction
/// or a rim, where the angles do not go once round.
std::optional<double> angle_excess(const Surface& surface, Vertex v) {
    for (const Edge e : surface.cofaces(v)) {
        if (surface.cofaces(e).count() != 2) return std::nullopt;
    }
    double excess = -2 * std::numbers::pi;
    surface.for_each_coface<3>(v, [&](Triangle t) {
        const Corners corners = surface.vertices(t);
        const auto corner =
            static_cast<std::size_t>(std::ranges::find(corners, v) - corners.begin());
        const TrianglePoints p = surface.points(corners);
        excess += angle_between(p[(corner + 1) % 3] - p[corner], p[(corner + 2) % 3] - p[corner]);
    });
    return excess;
}

std::vector<Vertex> within_two_edges(const Surface& surface, Vertex v) {
    std::vector<Vertex> near;
    for (const Vertex neighbour : surface.cover_vertices(v))
        std::ranges::copy(surface.cover_vertices(neighbour), std::back_inserter(near));
    std::ranges::sort(near);
    near.erase(std::ranges::unique(near).begin(), near.end());
    return near;
}

double mean_edge_at(const Surface& surface, Vertex v) {
    double sum = 0;
    for (const Vertex w : surface.cover_vertices(v))
        sum += distance(surface.position(v), surface.position(w));
    return sum / static_cast<double>(surface.cofaces(v).count());
}

class NeckFinder {
public:
    NeckFinder(const edit::Guard& guard, const Legend& legend)
        : guard_(guard),
          surface_(guard.surface()),
          legend_(legend),
          excesses_(surface_.index_bound<1>()) {
        parallel_for(excesses_.size(), [&](std::size_t i) {
            if (const Vertex v = surface_.at_index<1>(i)) excesses_[i] = angle_excess(surface_, v);
        });
    }

    /// The size for a neck at the vertex, if there is one that needs finer triangles.
    std::optional<Funnel> at(Vertex v) const {
        if (excesses_[v.index()].value_or(0) < least_centre_excess) return std::nullopt;
        const std::vector<Vertex> near = within_two_edges(surface_, v);
        double flare = 0;
        for (const Vertex w : near) {
            const std::optional<double>& excess = excesses_[w.index()];
            if (!excess) return std::nullopt;
            flare += *excess;
        }
        if (flare < most_flare || !legend_.is_meshed(region_in_neck(v, near))) return std::nullopt;
        const double edge = mean_edge_at(surface_, v);
        const double size =
            std::max(edge * std::max(fastest_neck_shrink, flare_aim * most_flare / flare),
                     finest_for_voxel_necks * guard_.state(v).finest);
        return Funnel{size, size + funnel_gradation * funnel_edges * edge, v};
    }

private:
    /// The saddles of a neck lie on a ring, so their centre lies in the region that passes through.
    /// At a pore in a cisterna, that is the region outside.
    RegionId region_in_neck(Vertex v, const std::vector<Vertex>& near) const {
        const auto weight = [&](Vertex w) {
            return std::max(0.0, excesses_[w.index()].value_or(0));
        };
        Vec3 centre;
        double total = 0;
        for (const Vertex w : near) {
            centre += weight(w) * surface_.position(w);
            total += weight(w);
        }
        double height = 0;
        for (const Vertex w : near)
            height +=
                weight(w) * dot(vertex_normal(surface_, w), centre / total - surface_.position(w));
        const Wall& wall = surface_.wall(any_triangle(surface_, v));
        return height > 0 ? wall.front : wall.back;
    }

    const edit::Guard& guard_;
    const Surface& surface_;
    const Legend& legend_;
    std::vector<std::optional<double>> excesses_;
};

}  // namespace

std::vector<std::pair<Vertex, double>> neck_sizes(const edit::Guard& guard, const Legend& legend,
                                                  const std::vector<char>& active) {
    const Surface& surface = guard.surface();
    const NeckFinder finder(guard, legend);
    const auto necks = parallel_collect<Funnel>(active.size(), [&](std::size_t i, auto& found) {
        const Vertex v = surface.at_index<1>(i);
        if (!v || active[i] == 0) return;
        if (const std::optional<Funnel> neck = finder.at(v)) found.push_back(*neck);
    });
    // The sizes spread by Dijkstra's algorithm, the smallest first.
    std::priority_queue front(necks.begin(), necks.end(), std::greater<>());
    std::vector<char> is_reached(active.size());
    std::vector<std::pair<Vertex, double>> sizes;
    while (!front.empty()) {
        const auto [size, largest, v] = front.top();
        front.pop();
        if (std::exchange(is_reached[v.index()], 1) != 0) continue;
        sizes.emplace_back(v, size);
        for (const Vertex w : surface.cover_vertices(v)) {
            const double grown =
                size + funnel_gradation * distance(surface.position(v), surface.position(w));
            if (grown < largest && is_reached[w.index()] == 0) front.push({grown, largest, w});
        }
    }
    return sizes;
}

}  // namespace tomomesh::condition
