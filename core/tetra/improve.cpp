#include "tomomesh/tetra/improve.hpp"

#include "tomomesh/tetra/flips.hpp"
#include "tomomesh/tetra/vertex_edits.hpp"

namespace tomomesh {
namespace {

double sine(double angle) {
    return std::sin(radians(angle));
}

class Improver {
public:
    Improver(Workspace& work, Progress& progress)
        : work_(work), mesh_(work.mesh()), progress_(progress) {}

    /// Works once on each tetrahedron below the limit, worst first. A higher effort allows dearer
    /// edits, and more change to the walls. Returns the number of edits.
    std::size_t pass(double limit, int effort) {
        std::vector<std::pair<double, TetCorners>> poor;
        for (const Tet t : mesh_.all<4>()) {
            if (work_.quality(t) < limit) poor.emplace_back(work_.quality(t), mesh_.vertices(t));
        }
        std::ranges::sort(poor);
        ++pass_;
        std::size_t edits = 0;
        for (const auto& [quality, corners] : poor) {
            if (++seen_ % 64 == 0) progress_.check();
            const bool alive =
                std::ranges::all_of(corners, [&](Vertex v) { return mesh_.contains(v); });
            const Tet t = alive ? mesh_.find(corners) : Tet{};
            if (t && work_.quality(t) < limit && !is_settled(corners, effort) &&
                mend(t, limit, effort)) {
                ++edits;
                stir(corners);
            }
        }
        effort_ = effort;
        return edits;
    }

private:
    /// Whether the last pass tried as hard, and nothing near has changed since.
    bool is_settled(const TetCorners& corners, int effort) const {
        return effort == effort_ && std::ranges::all_of(corners, [&](Vertex v) {
                   return v.index() < stirred_.size() && stirred_[v.index()] + 1 < pass_;
               });
    }

    void stir(const TetCorners& corners) {
        stirred_.resize(mesh_.index_bound<1>(), pass_);
        for (const Vertex v : corners) {
            if (!mesh_.contains(v)) continue;
            stirred_[v.index()] = pass_;
            for (const Vertex w : mesh_.cover_vertices(v)) stirred_[w.index()] = pass_;
        }
    }

    std::array<Edge, 6> edges_of(Tet t) const {
        const auto faces = mesh_.faces(t);
        const auto a = mesh_.faces(faces[0]);
        const auto b = mesh_.faces(faces[1]);
        return {a[0], a[1], a[2], b[1], b[2], mesh_.faces(faces[2])[2]};
    }

    bool smooth(Tet t, double limit, bool on_walls, bool loose) {
        bool moved = false;
        for (const Vertex v : mesh_.vertices(t)) {
            if (work_.quality(t) < limit && bool(work_.on_wall(v)) == on_walls)
                moved = smooth_vertex(work_, v, loose) || moved;
        }
        return moved;
    }

    bool collapse(Tet t) {
        auto edges = edges_of(t);
        std::ranges::sort(edges, {}, [&](Edge e) {
            const auto [a, b] = mesh_.vertices(e);
            return squared_norm(mesh_.position(a) - mesh_.position(b));
        });
        return std::ranges::any_of(edges, [&](Edge e) {
            const auto [a, b] = mesh_.vertices(e);
            return collapse_edge(work_, b, a) || collapse_edge(work_, a, b);
        });
    }

    bool mend(Tet t, double limit, int effort) {
        const double before = work_.quality(t);
        // Only a really bad tetrahedron is worth a poor wall triangle.
        work_.wall_floor =
            sine(effort < 3 || before > sine(16) ? 30.5 : (before > sine(7) ? 25.5 : 14));
        if (std::ranges::any_of(edges_of(t), [&](Edge e) { return remove_edge(work_, e); }))
            return true;
        if (effort > 0 &&
            std::ranges::any_of(mesh_.faces(t), [&](Triangle f) { return remove_face(work_, f); }))
            return true;
        bool moved = smooth(t, limit, false, false);
        if (effort > 0) moved = smooth(t, limit, true, false) || moved;
        if (effort < 2 || work_.quality(t) >= limit) return moved;
        if (collapse(t) || insert_vertex(work_, t)) return true;
        if (effort < 3) return moved;
        moved = smooth(t, limit, true, true) || moved;
        if (work_.quality(t) > 1.1 * before) return true;
        return std::ranges::any_of(edges_of(t),
                                   [&](Edge e) { return split_wall_edge(work_, e); }) ||
               moved;
    }

    Workspace& work_;
    const VolumeMesh& mesh_;
    Progress& progress_;
    std::vector<int> stirred_;  // by vertex: the last pass in which something near it changed
    int pass_ = 0;
    int effort_ = -1;
    std::size_t seen_ = 0;
};

}  // namespace

void split_large_tets(VolumeMesh& mesh, const Legend& legend, Progress& progress) {
    if (std::ranges::none_of(legend.regions,
                             [](const auto& row) { return row.second.max_volume > 0; }))
        return;
    Workspace work(mesh, legend, Guard::no_tolerance, progress);
    for (bool again = true; std::exchange(again, false);) {
        for (const Tet t : mesh.all<4>()) {
            if (work.quality(t) != too_large) continue;
            progress.check();
            again = insert_vertex(work, t) || again;
        }
    }
}

void improve(VolumeMesh& mesh, const Legend& legend, const ImproveOptions& options,
             Progress& progress) {
    progress.begin("Improving");
    mesh.edge_nodes.clear();
    Workspace work(mesh, legend, options.tolerance, progress);
    Improver improver(work, progress);
    const double wanted = sine(options.target_dihedral);
    const double needed = sine(std::min(options.target_dihedral, 18.5));
    struct Phase {
        double limit;
        int passes;
    };
    const std::array<Phase, 4> phases{{{wanted, 2}, {wanted, 2}, {needed, 4}, {needed, 14}}};
    for (int effort = 0; const auto& [limit, passes] : phases) {
        for (int i = 0; i < passes && improver.pass(limit, effort) > 0; ++i)
            progress.update((effort + (i + 1.0) / passes) / 4);
        ++effort;
    }
}

}  // namespace tomomesh
