#include "tomomesh/condition/remeshing/curvatures.hpp"

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::condition {

std::vector<analysis::CurvatureTensor> smoothed_curvature(const edit::Guard& guard,
                                                          const std::vector<long>& passes) {
    const Surface& surface = guard.surface();
    std::vector<analysis::CurvatureTensor> bendings(surface.index_bound<1>());
    for (const Edge e : surface.all<2>()) {
        const analysis::CurvatureTensor bending =
            analysis::edge_curvature_tensor(surface, e, !is_curve(surface, e));
        for (const Vertex v : surface.vertices(e)) bendings[v.index()].add(bending, 1);
    }
    constexpr double weight = 1.0 / 7;  // a vertex and its six neighbours, on average
    std::vector<analysis::CurvatureTensor> next(bendings.size());
    for (long pass = 0, most = std::ranges::max(passes); pass < most; ++pass) {
        parallel_for(next.size(), [&](std::size_t i) {
            const Vertex v = surface.at_index<1>(i);
            if (!v) return;
            next[i] = bendings[i];
            if (pass >= passes[i]) return;
            next[i] = {};
            next[i].add(bendings[i], weight);
            for (const Vertex w : surface.cover_vertices(v)) {
                // Across a curve lies another patch, which may bend the other way.
                const bool apart = guard.kind(w) != edit::VertexKind::patch;
                next[i].add(bendings[apart ? i : w.index()], weight);
            }
        });
        bendings.swap(next);
    }
    return bendings;
}

double curve_curvature(const edit::Guard& guard, Vertex v, double window) {
    const Surface& surface = guard.surface();
    const Vec3& p = surface.position(v);
    constexpr int most_steps = 30;  // a small loop never gets that far away
    std::array<Vec3, 2> arms;
    for (std::size_t side = 0; side < 2; ++side) {
        Vertex from = v;
        Vertex to = edit::curve_neighbours(surface, v)[side];
        for (int step = 0; step < most_steps && guard.kind(to) == edit::VertexKind::curve &&
                           distance(p, surface.position(to)) < window;
             ++step) {
            const auto [a, b] = edit::curve_neighbours(surface, to);
            from = std::exchange(to, a == from ? b : a);
        }
        arms[side] = surface.position(to) - p;
    }
    return angle_between(-arms[0], arms[1]) / std::max((norm(arms[0]) + norm(arms[1])) / 2, window);
}

}  // namespace tomomesh::condition
