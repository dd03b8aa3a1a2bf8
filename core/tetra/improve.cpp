#include "tomomesh/tetra/improve.hpp"

#include "tomomesh/tetra/improving/flips.hpp"
#include "tomomesh/tetra/improving/shortfall.hpp"
#include "tomomesh/tetra/improving/vertex_edits.hpp"

namespace tomomesh::tetra {
namespace {

/// Each allows the edits of those before it, and costlier ones that change the walls more.
enum class Effort : std::uint8_t { inside, along_walls, new_vertices, off_walls, poorer_walls };

struct Phase {
    Effort effort;
    int most_rounds;
};

/// The cheap edits mend nearly everything, so the costly ones wait for what is left. That is so
/// little that its rounds cost next to nothing.
constexpr std::array<Phase, 5> improvement_phases{{{Effort::inside, 2},
                                                   {Effort::along_walls, 3},
                                                   {Effort::new_vertices, 6},
                                                   {Effort::off_walls, 20},
                                                   {Effort::poorer_walls, 20}}};

/// An edit that gains this much quality, about two degrees, is made without a look at the others.
constexpr double clear_gain = 0.03;

/// In degrees. Wall triangles keep about the angle that remeshing has given them, except in the
/// last phase: there one may fall to a multiple of the dihedral angle that is mended by it.
constexpr double kept_wall_angle = 32;
constexpr double wall_angles_per_dihedral = 1.6;
constexpr double least_wall_angle = 15;

/// What moving walls may cost for the sake of tetrahedra of `budget_angle`: a share of a region's
/// volume in all, and a share of the local edge as distance, within the tolerance. Both double for
/// each few degrees that one is worse. So thin regions are not inflated for the last degrees, nor
/// small bodies bent, and a sliver is mended at any price.
constexpr double volume_budget = 1e-3;
constexpr double distance_budget = 0.1;
constexpr double budget_angle = 30;
constexpr double degrees_per_doubling = 3;

/// Of the walls' detail: enough to open a sliver on them, and too little to be seen.
constexpr double default_wall_tolerance = 0.25;

double sine_of_degrees(double angle) {
    return std::sin(radians(angle));
}

/// Looks for an edit that mends one tetrahedron, from the cheapest kind to the costliest.
class EditSearch {
public:
    EditSearch(const Workspace& work, Tet t, double target, Effort effort)
        : work_(work),
          mesh_(work.mesh()),
          tet_(t),
          goal_{target, sine_of_degrees(kept_wall_angle), work.quality(t)} {
        if (effort < Effort::poorer_walls) return;
        goal_.wall_floor = std::clamp(wall_angles_per_dihedral * work.quality(t),
                                      sine_of_degrees(least_wall_angle), goal_.wall_floor);
    }

    TetEdit run(Effort effort) && {
        const bool along_walls = effort >= Effort::along_walls;
        const bool new_vertices = effort >= Effort::new_vertices;
        const bool off_walls = effort >= Effort::off_walls;
        [[maybe_unused]] const bool found =
            remove_edges() || (along_walls && remove_faces()) || smooth(false, false) ||
            (along_walls && smooth(true, false)) ||
            (new_vertices && (contract_edges() || offer(insert_vertex(work_, tet_, goal_)))) ||
            (off_walls && (smooth(true, true) || split_wall_edges()));
        return std::move(best_);
    }

private:
    bool is_within_budget(const TetEdit& edit) const {
        if (!edit || !edit.wall) return bool(edit);
        // An angle in radians is near enough to its sine, whose arithmetic is the same everywhere.
        const double doublings = (budget_angle - degrees(edit.before)) / degrees_per_doubling;
        const double factor = std::ldexp(1.0, static_cast<int>(doublings));
        const double edge = std::sqrt(2 * area(work_.walls().points(edit.wall.replaced[0])));
        return work_.keeps_volumes(edit, factor * volume_budget) &&
               work_.guard().stays_within(edit.wall, factor * distance_budget * edge);
    }

    /// Keeps the edit that gains most. Returns whether the search can stop.
    bool offer(TetEdit edit) {
        if (!is_within_budget(edit)) return false;
        const bool clear = edit.after >= std::min(goal_.quality, edit.before + clear_gain);
        if (clear || edit.after - edit.before > best_.after - best_.before) best_ = std::move(edit);
        return clear;
    }

    /// A flip costs nothing, and can be made only so often, so any gain will do.
    bool take(TetEdit flip) {
        if (is_within_budget(flip)) best_ = std::move(flip);
        return bool(best_);
    }

    bool remove_edges() {
        return std::ranges::any_of(work_.edges(tet_),
                                   [&](Edge e) { return take(remove_edge(work_, e, goal_)); });
    }

    bool remove_faces() {
        return std::ranges::any_of(mesh_.faces(tet_),
                                   [&](Triangle face) { return take(remove_face(work_, face)); });
    }

    bool smooth(bool on_walls, bool off_wall) {
        return std::ranges::any_of(mesh_.vertices(tet_), [&](Vertex v) {
            return bool(work_.on_wall(v)) == on_walls &&
                   offer(smooth_vertex(work_, v, off_wall, goal_));
        });
    }

    bool contract_edges() {
        auto edges = work_.edges(tet_);
        std::ranges::sort(edges, {}, [&](Edge e) {
            const auto [a, b] = mesh_.vertices(e);
            return squared_norm(mesh_.position(a) - mesh_.position(b));
        });
        return std::ranges::any_of(edges, [&](Edge e) {
            const auto [a, b] = mesh_.vertices(e);
            return offer(contract_edge(work_, b, a, goal_)) ||
                   offer(contract_edge(work_, a, b, goal_));
        });
    }

    bool split_wall_edges() {
        return std::ranges::any_of(work_.edges(tet_),
                                   [&](Edge e) { return offer(split_wall_edge(work_, e, goal_)); });
    }

    const Workspace& work_;
    const VolumeMesh& mesh_;
    Tet tet_;
    Goal goal_;
    TetEdit best_;
};

}  // namespace

std::vector<Finding> improve(VolumeMesh& mesh, const Legend& legend, const ImproveOptions& options,
                             Progress& progress) {
    progress.begin("Improving");
    mesh.edge_nodes.clear();
    const edit::Tolerance usual = [](const auto& piece) {
        return default_wall_tolerance * piece.detail;
    };
    Workspace work(mesh, legend, options.tolerance ? options.tolerance : usual, progress);
    const double target = sine_of_degrees(options.target_dihedral);
    double done = 0;
    for (const Phase& phase : improvement_phases) {
        const auto plan = [&](Tet t) {
            return work.quality(t) < target
                       ? EditSearch(work, t, target, phase.effort).run(phase.effort)
                       : TetEdit{};
        };
        for (int round = 0; round < phase.most_rounds; ++round) {
            std::vector<Tet> poor = work.tets_below(target);
            if (round > 0) std::erase_if(poor, [&](Tet t) { return !work.is_near_last_edits(t); });
            if (work.edit_each(poor, plan) == 0) break;
            progress.update((done + (round + 1.0) / phase.most_rounds) / improvement_phases.size());
        }
        ++done;
    }
    work.restore_volumes(target);
    return explain_shortfall(work, options.target_dihedral);
}

}  // namespace tomomesh::tetra
