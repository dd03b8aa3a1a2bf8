#include "tomomesh/tetra/improve.hpp"

#include <atomic>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/blocks/rounds.hpp"
#include "tomomesh/tetra/improving/flips.hpp"
#include "tomomesh/tetra/improving/vertex_edits.hpp"

namespace tomomesh::tetra {
namespace {

/// Each level allows the edits of the levels before it, and adds costlier edits that change the
/// walls more.
enum class Effort : std::uint8_t { inside, along_walls, new_vertices, off_walls, poorer_walls };

struct Phase {
    Effort effort;
    int most_rounds;
};

/// The cheap edits mend nearly every tetrahedron, so they come first. So few tetrahedra are left
/// for the costly edits that their many rounds take almost no time.
constexpr std::array<Phase, 5> improvement_phases{{{Effort::inside, 2},
                                                   {Effort::along_walls, 3},
                                                   {Effort::new_vertices, 6},
                                                   {Effort::off_walls, 20},
                                                   {Effort::poorer_walls, 20}}};

/// An edit that gains this much quality, about two degrees, is made without trying other edits.
constexpr double clear_gain = 0.03;

/// The angles are in degrees. Wall triangles keep `kept_wall_angle`, about the smallest angle that
/// remeshing gave them. Only in the last phase may a wall angle fall further: to a multiple of the
/// dihedral angle that is being mended, but not below `least_wall_angle`.
constexpr double kept_wall_angle = 32;
constexpr double wall_angles_per_dihedral = 1.6;
constexpr double least_wall_angle = 15;

/// To mend a tetrahedron whose worst angle is `budget_angle`, walls may change a region's volume by
/// the share `volume_budget` in all, and move by `distance_budget` times the local edge, within the
/// tolerance. Both budgets double for every `degrees_per_doubling` by which the tetrahedron is
/// worse. So the last few degrees neither inflate thin regions nor bend small bodies, while a
/// sliver is mended at any price.
constexpr double volume_budget = 1e-3;
constexpr double distance_budget = 0.1;
constexpr double budget_angle = 30;
constexpr double degrees_per_doubling = 3;

/// The least and the largest size of a block, in vertices. The least is a tenth of a second's work.
constexpr blocks::BlockSize improving_block{3000, 25'000};
constexpr double bytes_to_improve = 1500;  // for each vertex

/// A tetrahedron on the border of a block had only some of its corners free to move. Later passes,
/// which cover only the few unfinished tetrahedra, free all its corners.
constexpr int most_later_passes = 2;

/// A vertex that is inserted to split an oversized tetrahedron aims for 30 degrees, and changes no
/// wall.
constexpr Goal splitting_goal{0.5, 1};

double sine_of_degrees(double angle) {
    return std::sin(radians(angle));
}

/// Looks for an edit that mends one tetrahedron, from the cheapest kind to the costliest.
class EditSearch {
public:
    EditSearch(const Workspace& work, TetId t, double target, Effort effort)
        : work_(work),
          tet_(t),
          corners_(work.mesh().corners(t)),
          goal_{target, sine_of_degrees(kept_wall_angle), work.quality(t)} {
        if (effort < Effort::poorer_walls) return;
        goal_.wall_floor = std::clamp(wall_angles_per_dihedral * work.quality(t),
                                      sine_of_degrees(least_wall_angle), goal_.wall_floor);
    }

    TetEdit run(Effort effort) && {
        const bool along_walls = effort >= Effort::along_walls;
        const bool new_vertices = effort >= Effort::new_vertices;
        const bool off_walls = effort >= Effort::off_walls;
        // The best edit is kept in `best_`. Each kind returns whether the search can stop.
        const auto search = [&] {
            if (remove_edges()) return;
            if (along_walls && remove_faces()) return;
            if (smooth(/*on_walls=*/false, /*off_wall=*/false)) return;
            if (along_walls && smooth(/*on_walls=*/true, /*off_wall=*/false)) return;
            if (new_vertices && contract_edges()) return;
            if (new_vertices && offer(insert_vertex(work_, tet_, goal_))) return;
            if (off_walls && smooth(/*on_walls=*/true, /*off_wall=*/true)) return;
            if (off_walls) split_wall_edges();
        };
        search();
        return std::move(best_);
    }

private:
    bool is_within_budget(const TetEdit& edit) const {
        if (!edit || !edit.wall) return bool(edit);
        // The quality is a sine, and stands in for the angle in radians. That is close enough, and
        // avoids an arcsine, whose rounding differs between platforms.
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

    /// Accepts a flip with any gain, since flips add no vertex and only finitely many can gain.
    /// Returns whether the search can stop.
    bool take(TetEdit flip) {
        if (is_within_budget(flip)) best_ = std::move(flip);
        return bool(best_);
    }

    /// Calls `attempt(a, b)` for each edge until it returns true.
    template <class Attempt>
    bool any_edge(const Attempt& attempt) const {
        return std::ranges::any_of(
            corner_pairs, [&](const auto& e) { return attempt(corners_[e[0]], corners_[e[1]]); });
    }

    bool remove_edges() {
        return any_edge(
            [&](VertexId a, VertexId b) { return take(remove_edge(work_, a, b, goal_)); });
    }

    bool remove_faces() {
        for (std::size_t k = 0; k < 4; ++k) {
            if (take(remove_face(work_, tet_, k))) return true;
        }
        return false;
    }

    bool smooth(bool on_walls, bool off_wall) {
        return std::ranges::any_of(corners_, [&](VertexId v) {
            return bool(work_.on_wall(v)) == on_walls &&
                   offer(smooth_vertex(work_, v, off_wall, goal_));
        });
    }

    bool contract_edges() {
        const TetPoints p = work_.mesh().points(corners_);
        auto edges = corner_pairs;
        std::ranges::sort(edges, {},
                          [&](const auto& e) { return squared_norm(p[e[0]] - p[e[1]]); });
        return std::ranges::any_of(edges, [&](const auto& e) {
            return offer(contract_edge(work_, corners_[e[1]], corners_[e[0]], goal_)) ||
                   offer(contract_edge(work_, corners_[e[0]], corners_[e[1]], goal_));
        });
    }

    bool split_wall_edges() {
        return any_edge(
            [&](VertexId a, VertexId b) { return offer(split_wall_edge(work_, a, b, goal_)); });
    }

    const Workspace& work_;
    TetId tet_;
    TetIndices corners_;
    Goal goal_;
    TetEdit best_;
};

void split_large_tets(Workspace& work) {
    const auto split = [&](TetId t) {
        if (work.quality(t) != too_large) return TetEdit{};
        TetEdit edit = insert_vertex(work, t, splitting_goal);
        return edit ? edit : quarter_tet(work, t);
    };
    for (;;) {
        // Only an oversized tetrahedron has a quality near `too_large`, which is negative.
        const std::size_t splits = work.edit_each(work.tets_below(too_large / 2), split);
        if (splits == 0) break;  // none is left that can be split
    }
}

void improve_block(blocks::Block& block, Workspace& work, double target) {
    const auto is_on_seam = [&](TetId t) {
        return std::ranges::any_of(work.mesh().corners(t),
                                   [&](VertexId v) { return block.is_held(v); });
    };
    split_large_tets(work);
    for (const Phase& phase : improvement_phases) {
        // On a seam between blocks, the costly edits wait for a later round, since the cheap edits
        // could not yet move the held vertices.
        const auto plan = [&](TetId t) {
            if (work.quality(t) >= target ||
                (phase.effort >= Effort::new_vertices && is_on_seam(t)))
                return TetEdit{};
            return EditSearch(work, t, target, phase.effort).run(phase.effort);
        };
        for (int round = 0; round < phase.most_rounds; ++round) {
            std::vector<TetId> poor = work.tets_below(target);
            if (round > 0)
                std::erase_if(poor, [&](TetId t) { return !work.is_near_last_edits(t); });
            if (work.edit_each(std::move(poor), plan) == 0) break;
        }
    }
    work.restore_volumes(target);

    std::vector<VertexId> unfinished;
    for (const TetId t : work.tets_below(target))
        std::ranges::copy(work.mesh().corners(t), std::back_inserter(unfinished));
    work.store();
    std::vector<blocks::VertexState>& states = block.mesh.states;
    for (VertexId v = 0; v < states.size(); ++v) {
        if (block.is_free(v)) states[v].is_unfinished = false;
    }
    for (const VertexId v : unfinished) {
        states[v].is_unfinished = true;
        if (block.is_held(v)) states[v].is_pending = true;
    }
}

}  // namespace

void mark_poor_tets(blocks::FlatMesh& mesh, std::size_t first, const Legend& legend,
                    double target_dihedral) {
    constexpr std::size_t tets_per_task = 16384;  // each takes next to no time
    const VolumeLimits limits(legend);
    const double target = sine_of_degrees(target_dihedral);
    const auto add_if_poor = [&](std::size_t i, std::vector<std::size_t>& found) {
        if (tet_quality(mesh.points_of(mesh.tets[first + i]), limits(mesh.regions[first + i])) <
            target)
            found.push_back(first + i);
    };
    for (const std::size_t t :
         parallel_collect<std::size_t>(mesh.tets.size() - first, add_if_poor, tets_per_task)) {
        for (const VertexId v : mesh.tets[t])
            mesh.states[v].is_pending = mesh.states[v].is_unfinished = true;
    }
}

void improve(blocks::FlatMesh& mesh, const Legend& legend, const edit::WholeRegions& wholes,
             const ImproveOptions& options, Progress& progress) {
    const blocks::RoundPlan plan{improving_block, bytes_to_improve, true, options.window};
    const auto work_on = [&](blocks::Block& block) {
        Workspace work(block, legend, wholes, options.tolerance_share, progress);
        improve_block(block, work, sine_of_degrees(options.target_dihedral));
    };
    blocks::in_rounds(mesh, plan, progress, work_on);

    std::vector<char> stays_pending(mesh.states.size());
    std::ranges::transform(mesh.states, stays_pending.begin(),
                           [](const auto& state) { return state.is_pending; });
    Progress quiet(&progress);
    std::size_t before = SIZE_MAX;
    for (int pass = 0; pass < most_later_passes; ++pass) {
        std::size_t count = 0;
        for (blocks::VertexState& state : mesh.states) {
            state.is_pending = state.is_unfinished;
            count += state.is_unfinished ? 1U : 0U;
        }
        if (count == 0 || count >= before) break;  // all is mended, or the last pass did not help
        before = count;
        blocks::in_rounds(mesh, plan, quiet, work_on);
    }
    stays_pending.resize(mesh.states.size());
    for (std::size_t v = 0; v < stays_pending.size(); ++v)
        mesh.states[v].is_pending = stays_pending[v] != 0;
}

}  // namespace tomomesh::tetra
