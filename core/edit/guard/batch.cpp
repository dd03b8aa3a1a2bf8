// To move many vertices at once, the guard makes all moves, and then undoes faulty moves until no
// fault is left.

#include <span>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/edit/guard/rules.hpp"
#include "tomomesh/geometry/closest_pair.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::edit {

class Guard::Batch {
public:
    explicit Batch(Guard& guard)
        : guard_(guard),
          surface_(guard.surface_),
          moved_(surface_.index_bound<1>()),
          before_(surface_.index_bound<1>()),
          states_(surface_.index_bound<3>(), State::checked) {}

    /// Precondition: there is a move.
    std::vector<char> run(std::span<const Move> moves, const Veto& veto) {
        std::vector<double> squared_steps(moves.size());
        parallel_for(moves.size(), [&](std::size_t i) {
            const auto& [v, to] = moves[i];
            if (guard_.is_frozen(v) || !is_finite(to) || to == surface_.position(v)) return;
            guard_.follow_foot(v, to);
            if (!guard_.is_near(to, v)) return;
            moved_[v.index()] = 1;
            squared_steps[i] = squared_norm(to - surface_.position(v));
            before_[v.index()] = std::exchange(surface_[v].position, to);
        });
        longest_step_ = std::sqrt(std::ranges::max(squared_steps));
        queue_ = parallel_collect<Triangle>(
            states_.size(),
            [&](std::size_t i, auto& found) {
                const Triangle t = surface_.at_index<3>(i);
                if (!t || std::ranges::none_of(surface_.vertices(t),
                                               [&](Vertex v) { return moved_[v.index()] != 0; }))
                    return;
                states_[i] = State::changed;
                found.push_back(t);
            },
            triangles_per_task);
        // If a whole piece has passed through a wall, all its vertices have, so testing one vertex
        // is enough.
        std::vector<char> unseen = guard_.is_watched_;
        for (const Vertex v : surface_.all<1>()) {
            if (std::exchange(unseen[guard_.piece(v)], 0) != 0) representatives_.push_back(v);
        }
        try {
            while (!queue_.empty()) {
                ask(veto);
                check_queue();
            }
        } catch (const Error&) {
            // The work is cancelled, and the moves that are left have not been checked.
            for (const Move& move : moves) undo(move.vertex);
            ask(veto);
            throw;
        }
        for (const Transfer& transfer : transfers_)
            guard_.samples_.reassign(transfer.sample, transfer.from, transfer.to);
        std::vector<char> made(moves.size());
        for (std::size_t i = 0; i < moves.size(); ++i) {
            made[i] = static_cast<char>(surface_.position(moves[i].vertex) == moves[i].to);
        }
        return made;
    }

private:
    static constexpr std::size_t triangles_per_task = 2048;  // each takes little time

    /// Once more than one in so many triangles has changed, all boxes are updated in one pass.
    static constexpr std::size_t full_update_ratio = 4;

    enum class State : std::uint8_t { checked, changed, samples_in_doubt };

    /// A sample whose triangle has moved away. `to` is null if the triangle is at fault, because no
    /// other triangle can own the sample or because the triangle has degenerated.
    struct Transfer {
        HausdorffSamples::Id sample;
        Triangle from;
        Triangle to;
    };

    void ask(const Veto& veto) {
        for (bool vetoed = bool(veto); vetoed;) {
            vetoed = false;
            for (const Vertex v : veto()) vetoed = undo(v) || vetoed;
        }
    }

    void update_index() {
        const auto box_of = [&](std::uint32_t t) {
            return bounds(surface_.points(surface_.at_index<3>(t)));
        };
        if (queue_.size() > states_.size() / full_update_ratio) {
            guard_.tree_.update_all(box_of);
        } else {
            for (const Triangle t : queue_) guard_.tree_.update(t.index(), box_of(t.index()));
        }
    }

    /// Returns whether the vertex had moved.
    bool undo(Vertex v) {
        if (std::exchange(moved_[v.index()], 0) == 0) return false;
        surface_[v].position = before_[v.index()];
        surface_.for_each_coface<3>(v, [&](Triangle t) {
            if (std::exchange(states_[t.index()], State::changed) == State::checked)
                queue_.push_back(t);
        });
        return true;
    }

    bool has_moved(const Facet& f) const {
        return moved_[f.ids[0]] != 0 || moved_[f.ids[1]] != 0 || moved_[f.ids[2]] != 0;
    }

    Facet as_before(Facet f) const {
        for (std::size_t k = 0; k < 3; ++k) {
            if (moved_[f.ids[k]] != 0) f.points[k] = before_[f.ids[k]];
        }
        return f;
    }

    bool conflicts(const Facet& own, const Facet& other) const {
        if (!has_moved(own) && !has_moved(other)) return false;
        if (triangles_cross(own.ids, own.points, other.ids, other.points) ||
            swings_through(own, as_before(own).points, other, as_before(other).points))
            return true;
        const double cosine = sharpness(own, other);
        return cosine > fold_cosine &&
               is_new_fold(cosine, sharpness(as_before(own), as_before(other)));
    }

    /// Finds the walls that have swept over a vertex of a small piece, or that the vertex has
    /// passed through.
    void find_passages(Vertex v, std::vector<Triangle>& faults) const {
        const std::uint32_t piece = guard_.piece(v);
        const Vec3& to = surface_.position(v);
        const Vec3& from = moved_[v.index()] != 0 ? before_[v.index()] : to;
        guard_.tree_.any(bounds({from, to, to}).padded(longest_step_), [&](std::uint32_t t) {
            const Facet wall = guard_.facet(t);
            if (guard_.scales_.piece_of[wall.ids[0]] == piece) return false;
            // The motion is taken relative to the vertex, so a wall that moves along with the
            // vertex stands still.
            TrianglePoints start = as_before(wall).points;
            for (Vec3& p : start) p += to - from;
            if (sweeps_over(wall, start, to)) {
                faults.insert(faults.end(), {surface_.at_index<3>(t), any_triangle(surface_, v)});
            }
            return false;
        });
    }

    void find_narrowed(Triangle t, std::vector<Triangle>& faults) const {
        const Facet own = guard_.facet(t.index());
        const double least = guard_.least_gap();
        guard_.any_in_clearance(bounds(own.points), surface_.wall(t), [&](std::uint32_t u) {
            const Facet other = guard_.facet(u);
            const double width = distance_within(own.points, other.points, least);
            if (width < least &&
                width < distance_within(as_before(own).points, as_before(other).points, least))
                faults.insert(faults.end(), {t, surface_.at_index<3>(u)});
            return false;
        });
    }

    void find_transfers(Triangle t, std::vector<Transfer>& found) const {
        const Facet own = guard_.facet(t.index());
        if (has_moved(own) && (guard_.is_held(t) || degenerates(own.points, as_before(own).points)))
            return found.push_back({0, t, {}});
        guard_.samples_.any_of(t, [&](HausdorffSamples::Id id,
                                      const HausdorffSamples::Sample& sample) {
            if (squared_distance(sample.point, own.points) <= guard_.squared_reach(sample))
                return false;
            const Triangle to = guard_.find_owner(sample, t, [](std::uint32_t) { return true; });
            found.push_back({id, t, to});
            return !to;
        });
    }

    void check_queue() {
        // If the new owner of a sample has changed again, the former owner must be checked again
        // too.
        for (const Transfer& transfer : transfers_) {
            if (states_[transfer.to.index()] == State::changed &&
                states_[transfer.from.index()] == State::checked) {
                states_[transfer.from.index()] = State::samples_in_doubt;
                queue_.push_back(transfer.from);
            }
        }
        std::erase_if(transfers_, [&](const Transfer& transfer) {
            return states_[transfer.from.index()] != State::checked;
        });
        update_index();

        auto faults = collect_close_pairs<Triangle>(
            guard_.tree_, [&](std::uint32_t t) { return states_[t] != State::checked; },
            [&](std::uint32_t t) { return guard_.facet(t); }, guard_.progress_,
            [&](const IndexPair& pair, const Facet& a, const Facet& b, auto& found) {
                if (!conflicts(a, b)) return;
                found.push_back(surface_.at_index<3>(pair.first));
                found.push_back(surface_.at_index<3>(pair.second));
            });
        for (const Transfer& transfer : parallel_collect<Transfer>(
                 queue_.size(),
                 [&](std::size_t i, auto& found) { find_transfers(queue_[i], found); })) {
            transfer.to ? transfers_.push_back(transfer) : faults.push_back(transfer.from);
        }
        if (guard_.clearance_) {
            std::ranges::copy(parallel_collect<Triangle>(queue_.size(),
                                                         [&](std::size_t i, auto& found) {
                                                             find_narrowed(queue_[i], found);
                                                         }),
                              std::back_inserter(faults));
        }
        for (const Vertex v : representatives_) {
            guard_.progress_.check();
            find_passages(v, faults);
        }
        for (const Triangle t : std::exchange(queue_, {})) states_[t.index()] = State::checked;
        for (const Triangle t : faults) {
            for (const Vertex v : surface_.vertices(t)) undo(v);
        }
    }

    Guard& guard_;
    Surface& surface_;
    std::vector<char> moved_;
    std::vector<Vec3> before_;
    std::vector<State> states_;  // by triangle
    std::vector<Triangle> queue_;
    std::vector<Transfer> transfers_;
    std::vector<Vertex> representatives_;  // one vertex of each watched piece
    double longest_step_ = 0;
};

std::vector<char> Guard::move_all(const std::vector<Move>& moves, const Veto& veto) {
    // Some steps of a batch cannot be cancelled halfway, so a large one is made in parts.
    constexpr std::size_t moves_per_batch = 200'000;
    std::vector<char> made;
    for (std::size_t start = 0; start < moves.size(); start += moves_per_batch) {
        progress_.check();
        const std::vector<char> some = Batch(*this).run(
            {&moves[start], std::min(moves_per_batch, moves.size() - start)}, veto);
        made.insert(made.end(), some.begin(), some.end());
    }
    return made;
}

}  // namespace tomomesh::edit
