#include "tomomesh/modelling/tidy.hpp"

#include "tomomesh/edit/shape.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::modelling {

double size_at(const Surface& surface, Vertex v) {
    double sum = 0;
    double count = 0;
    for (const Edge e : surface.cofaces(v)) {
        sum += surface.length(e);
        ++count;
    }
    return sum / count;
}

bool merge_into_neighbour(edit::Guard& guard, Vertex v, double least_sine, double deviation) {
    const Surface& surface = guard.surface();
    std::vector<std::pair<double, Vertex>> choices;
    for (const Vertex other : surface.cover_vertices(v)) {
        const double sine = edit::shape_after_collapse(surface, v, other, surface.position(other));
        if (sine > least_sine) choices.emplace_back(-sine, other);
    }
    std::ranges::sort(choices);
    const auto is_close = [&](const TrianglePoints& t) {
        return squared_distance(surface.position(v), t) <= deviation * deviation;
    };
    return std::ranges::any_of(choices, [&](const auto& choice) {
        const edit::SurfaceEdit edit =
            guard.judge_collapse(v, choice.second, surface.position(choice.second));
        if (!edit || std::ranges::none_of(guard.new_triangles(edit), is_close)) return false;
        guard.commit(edit);
        return true;
    });
}

void tidy(edit::Guard& guard, const std::vector<char>& active) {
    constexpr double sliver_angle_sine = 0.3;  // 17 degrees
    // A merge must improve the worst triangle by this factor to be worth losing a vertex.
    constexpr double least_gain = 1.2;
    // A merge may move the wall by this share of the local edge length, which is too little to
    // remove the facets of a sphere.
    constexpr double deviation_share = 0.03;
    constexpr int most_passes = 4;  // each pass leaves only a small share of the slivers
    const Surface& surface = guard.surface();
    for (int pass = 0; pass < most_passes; ++pass) {
        std::size_t edits = 0;
        for (std::size_t i = 0; i < active.size(); ++i) {
            const Vertex v = active[i] != 0 ? surface.at_index<1>(i) : Vertex{};
            const double worst = v ? edit::worst_shape(surface, v) : 1;
            if (worst >= sliver_angle_sine) continue;
            if (merge_into_neighbour(guard, v, least_gain * worst,
                                     deviation_share * size_at(surface, v))) {
                ++edits;
                continue;
            }
            std::vector<Vertex> neighbours;
            for (const Vertex other : surface.cover_vertices(v)) neighbours.push_back(other);
            for (const Vertex other : neighbours) {
                const Edge e = surface.find(std::array{v, other});
                if (e && edit::flip_if_better(guard, e, /*preserve_ridges=*/true)) ++edits;
            }
        }
        if (edits == 0) break;
    }
}

}  // namespace tomomesh::modelling
