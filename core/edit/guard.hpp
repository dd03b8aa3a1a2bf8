#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/edit/clearance.hpp"
#include "tomomesh/edit/features.hpp"
#include "tomomesh/edit/guard/reference.hpp"
#include "tomomesh/edit/guard/surface_edit.hpp"
#include "tomomesh/edit/kept.hpp"
#include "tomomesh/edit/vertex_state.hpp"
#include "tomomesh/geometry/search/prism.hpp"

namespace tomomesh::edit {

struct Move {
    Vertex vertex;
    Vec3 to;
};

/// How far each connected piece of a surface may move.
using Tolerance = std::function<double(const analysis::PieceScale&)>;

/// The terms on which one block of a larger surface is edited while others are.
struct Confinement {
    std::vector<VertexState> states;  // by vertex, as is the next
    std::vector<char> frozen;         // no triangle is changed whose corners all are
    Box box;                          // within which all new triangles stay
    double tolerance_share = 1;       // what is allowed of each vertex's; may be infinite
    Clearance clearance{};
};

/// Makes all edits to a surface, and refuses those that would let triangles cross or fold, change
/// the topology of the surface or of its curves, or leave the tolerance. A refused edit changes
/// nothing. While a guard lives, the surface must not be edited in any other way.
///
/// An edit is first judged, which changes nothing, and then committed.
///
/// The tolerance is measured from the surface as it was when the guard was made: from each of its
/// vertices to the new surface, and from each new vertex and edge midpoint back.
///
/// Making a guard, judging an edit and `move_all` throw `Cancelled`, leaving the surface valid.
class Guard {
public:
    static constexpr double no_tolerance = Box::infinity;

    /// Also marks the surface's features. An empty tolerance sets no limit.
    Guard(Surface& surface, const Tolerance& tolerance, const Progress& progress);

    /// With one tolerance for all pieces.
    Guard(Surface& surface, double tolerance, const Progress& progress);

    /// For a block, whose creases and plane patches are marked already.
    Guard(Surface& surface, Confinement confinement, const Progress& progress);

    const Surface& surface() const { return surface_; }
    VertexKind kind(Vertex v) const { return kinds_[v.index()]; }
    const VertexState& state(Vertex v) const { return states_[v.index()]; }
    bool is_frozen(Vertex v) const { return frozen_[v.index()] != 0; }

    /// The pieces as they were at first, and the piece of each present vertex. The pieces of a
    /// block are only numbered, and not measured.
    const analysis::Scales& scales() const { return scales_; }
    std::uint32_t piece(Vertex v) const { return scales_.piece_of[v.index()]; }
    double tolerance(Vertex v) const { return tolerance_share_ * state(v).tolerance; }

    /// The states by vertex, with the distance that the edits have spent.
    std::vector<VertexState> final_states() const;

    /// Keeps the surface within this share of the tolerance of the input's vertices. Later calls
    /// may only raise it.
    void set_sample_share(double share) { sample_share_ = share; }

    /// Tests every piece, however large, for passing through another piece in one step. By default
    /// only small pieces are tested, and the tolerance holds back the large pieces.
    void watch_all_pieces();

    /// Refuses every edit that would change a triangle with one of these markers.
    void hold(std::set<MarkerId> markers) { held_ = std::move(markers); }

    /// Precondition: there is a tolerance.
    const Reference& reference() const { return *reference_; }

    /// The nearest point of the reference to a place at or beside a vertex: see
    /// `Reference::nearest`.
    std::optional<Reference::Foot> project(Vertex v, const Vec3& p, const Wall& wall,
                                           const Vec3& normal, double reach) const {
        return reference_->nearest(p, feet_[v.index()], wall, normal, reach);
    }

    /// The present triangles, by their index.
    const BoxTree& index() const { return tree_; }

    /// Speeds up the edits that follow a great many others.
    void rebuild_index();

    /// Whether the constraints and the topology let `gone` merge into its neighbour `kept`.
    Verdict may_collapse(Vertex gone, Vertex kept) const;

    SurfaceEdit judge_move(Vertex v, const Vec3& to) const;
    SurfaceEdit judge_flip(Edge e) const;
    SurfaceEdit judge_split(Edge e, const Vec3& at) const;

    /// `gone` merges into `kept`, which moves to `to`. If `kept` is more constrained than `gone`,
    /// `kept` must stay where it is.
    SurfaceEdit judge_collapse(Vertex gone, Vertex kept, const Vec3& to) const;

    /// The triangles that an allowed edit would make, in the order of its `fresh`.
    std::vector<TrianglePoints> new_triangles(const SurfaceEdit& edit) const;

    /// Whether an allowed edit would also keep to a tighter tolerance.
    bool stays_within(const SurfaceEdit& edit, double reach) const;

    /// Makes an allowed edit. Returns the vertex that a split adds.
    Vertex commit(const SurfaceEdit& edit);

    // Each judges an edit, and makes it if it is allowed.

    Verdict move(Vertex v, const Vec3& to) { return make(judge_move(v, to)); }
    Verdict flip(Edge e) { return make(judge_flip(e)); }
    Verdict split(Edge e, const Vec3& at, Vertex& added);
    Verdict collapse(Vertex gone, Vertex kept, const Vec3& to) {
        return make(judge_collapse(gone, kept, to));
    }

    /// Looks at the surface as it is, and names vertices that are to go back.
    using Veto = std::function<std::vector<Vertex>()>;

    /// Moves many vertices at once, in parallel; each vertex may be listed once. Returns for each
    /// move whether it was made. The result does not depend on the number of threads. The `veto` is
    /// asked after every change, until the veto names no vertex that has moved.
    std::vector<char> move_all(const std::vector<Move>& moves, const Veto& veto = {});

private:
    class Batch;
    class Trial;

    Facet facet(std::uint32_t triangle) const;

    bool is_held(Triangle t) const {
        return !held_.empty() && held_.contains(surface_.wall(t).marker);
    }

    /// Makes the index and, unless there is no tolerance, the reference and its samples.
    void take_reference();

    double squared_reach(const HausdorffSamples::Sample& sample) const {
        const double tolerance = tolerance_share_ * sample.tolerance;
        const double reach = std::clamp(tolerance - sample.spent, 0.0, sample_share_ * tolerance);
        return reach * reach;
    }

    /// Calls `is_too_near(other)` for each triangle near the box that the wall must keep clear of.
    /// Returns true as soon as one call does.
    template <class Test>
    bool any_in_clearance(const Box& box, const Wall& wall, const Test& is_too_near) const {
        return clearance_ && tree_.any(box.padded(least_gap()), [&](std::uint32_t t) {
            return clearance_.keeps_apart(wall, surface_.wall(surface_.at_index<3>(t))) &&
                   is_too_near(t);
        });
    }
    double least_gap() const { return Clearance::guarded_share * clearance_.gap; }

    /// The nearest triangle of the wall of `owner` within the tolerance for which `usable` holds,
    /// or null.
    template <class Usable>
    Triangle find_owner(const HausdorffSamples::Sample& sample, Triangle owner,
                        const Usable& usable) const;

    /// Whether a place beside this vertex is in the box, and within the tolerance of the reference.
    bool is_near(const Vec3& p, Vertex v) const {
        return box_.surrounds(p) &&
               (!reference_ || reference_->is_within(p, feet_[v.index()],
                                                     std::max(0.0, tolerance(v) - state(v).spent)));
    }

    void follow_foot(Vertex v, const Vec3& to) {
        if (reference_) feet_[v.index()] = reference_->walk(to, feet_[v.index()]).triangle;
    }

    Verdict make(const SurfaceEdit& edit) {
        if (edit) commit(edit);
        return edit.verdict;
    }
    void merge_ends(const SurfaceEdit& edit);
    Vertex replace_edge(const SurfaceEdit& edit);

    Surface& surface_;
    const Progress& progress_;
    analysis::Scales scales_;
    std::vector<VertexKind> kinds_;
    std::vector<VertexState> states_;
    std::vector<char> frozen_;
    Box box_ = Box::everything();
    Clearance clearance_;
    std::set<MarkerId> held_;
    double tolerance_share_ = 1;
    double sample_share_ = 1;

    /// Flags each piece that is so small that a wall could pass over the whole piece, which would
    /// then lie on the wrong side without any crossing.
    std::vector<char> is_watched_;

    BoxTree tree_;
    std::optional<Reference> reference_;
    std::vector<std::uint32_t> feet_;  // by vertex: a triangle of the reference that is close by
    HausdorffSamples samples_;

    // The new triangles of the edit that is being committed.
    std::vector<Triangle> made_;
    std::vector<TriangleData> data_;
    std::vector<BoxTree::Place> places_;
};

}  // namespace tomomesh::edit
