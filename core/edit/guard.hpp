#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/edit/features.hpp"
#include "tomomesh/edit/guard/reference.hpp"
#include "tomomesh/edit/guard/surface_edit.hpp"
#include "tomomesh/edit/kept.hpp"
#include "tomomesh/geometry/search/prism.hpp"

namespace tomomesh::edit {

struct Move {
    Vertex vertex;
    Vec3 to;
};

/// How far each connected piece of a surface may move.
using Tolerance = std::function<double(const analysis::PieceScale&)>;

/// Makes all edits to a surface, and refuses those that would let triangles cross or fold, change
/// the topology of the surface or of its curves, or leave the tolerance. A refused edit changes
/// nothing. While a guard lives, the surface must not be edited in any other way.
///
/// An edit is first judged, which changes nothing and may be done on many threads at once, and then
/// committed. `make_edits` does both for long lists.
///
/// The tolerance is measured from the surface as it was when the guard was made: from each of its
/// vertices to the new surface, and from each new vertex and edge midpoint back.
///
/// Making a guard, judging an edit and `move_all` throw `Cancelled`, leaving the surface valid.
class Guard {
public:
    static constexpr double no_tolerance = Box::infinity;

    /// Also marks the surface's features. An empty tolerance sets no limit.
    Guard(Surface& surface, const Tolerance& tolerance, Progress& progress);

    /// With one tolerance for all pieces.
    Guard(Surface& surface, double tolerance, Progress& progress);

    const Surface& surface() const { return surface_; }
    VertexKind kind(Vertex v) const { return kinds_[v.index()]; }

    /// The pieces as they were at first, and the piece of each present vertex.
    const analysis::Scales& scales() const { return scales_; }
    std::uint32_t piece(Vertex v) const { return scales_.piece_of[v.index()]; }
    double tolerance(Vertex v) const { return tolerances_[piece(v)]; }

    /// Keeps the surface this near to the input's vertices, where the tolerance is wider. Later
    /// calls may only raise it.
    void set_sample_tolerance(const Tolerance& reach);

    /// Lets no piece pass through another in one step, however large they are. Otherwise that is
    /// left to the tolerance for all but the small ones.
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

    /// `gone` merges into `kept`, which moves to `to`. If it is the more constrained, it must stay.
    SurfaceEdit judge_collapse(Vertex gone, Vertex kept, const Vec3& to) const;

    /// The triangles that an allowed edit would make, in the order of its `fresh`.
    std::vector<TrianglePoints> new_triangles(const SurfaceEdit& edit) const;

    /// Whether an allowed edit would also keep to a tighter tolerance.
    bool stays_within(const SurfaceEdit& edit, double reach) const;

    /// Makes an allowed edit. Returns the vertex that a split adds, which gets `key` if given.
    Vertex commit(const SurfaceEdit& edit, std::optional<Surface::Key> key = {});

    // Each judges an edit, and makes it if it is allowed.

    Verdict move(Vertex v, const Vec3& to) { return make(judge_move(v, to)); }
    Verdict flip(Edge e) { return make(judge_flip(e)); }
    Verdict split(Edge e, const Vec3& at, Vertex& added);
    Verdict collapse(Vertex gone, Vertex kept, const Vec3& to) {
        return make(judge_collapse(gone, kept, to));
    }

    /// Looks at the surface as it is, and names vertices that are to go back.
    using Veto = std::function<std::vector<Vertex>()>;

    /// Moves many vertices at once, in parallel; each may be listed once. Returns for each move
    /// whether it was made. The result does not depend on the number of threads. A `veto` is asked
    /// after every change, until it names no vertex that has moved.
    std::vector<char> move_all(const std::vector<Move>& moves, const Veto& veto = {});

private:
    class Batch;
    class Trial;

    Facet facet(std::uint32_t triangle) const;

    bool is_held(Triangle t) const { return held_.contains(surface_.wall(t).marker); }

    double sample_tolerance(Triangle t) const {
        return sample_tolerances_[piece(surface_.vertices(t)[0])];
    }

    /// The nearest triangle of the wall of `owner` within the tolerance for which `usable` holds,
    /// or null.
    template <class Usable>
    Triangle find_owner(const Vec3& sample, Triangle owner, const Usable& usable) const;

    /// Whether a place beside this vertex is within the tolerance of the reference.
    bool is_near(const Vec3& p, Vertex v) const {
        return !reference_ || reference_->is_within(p, feet_[v.index()], tolerance(v));
    }

    void follow_foot(Vertex v, const Vec3& to) {
        if (reference_) feet_[v.index()] = reference_->walk(to, feet_[v.index()]).triangle;
    }

    Verdict make(const SurfaceEdit& edit) {
        if (edit) commit(edit);
        return edit.verdict;
    }
    void merge_ends(const SurfaceEdit& edit);
    Vertex replace_edge(const SurfaceEdit& edit, std::optional<Surface::Key> key);

    Surface& surface_;
    analysis::Scales scales_;
    std::vector<double> tolerances_;  // by piece, as are the next
    std::vector<double> sample_tolerances_;
    Progress& progress_;
    std::vector<VertexKind> kinds_;
    std::set<MarkerId> held_;

    /// By vertex: the number, from 1, of the small piece that it is on; otherwise 0. A wall could
    /// pass over such a piece whole, and leave it on the wrong side without any crossing.
    std::vector<std::uint32_t> small_pieces_;

    BoxTree tree_;
    std::optional<Reference> reference_;
    std::vector<std::uint32_t> feet_;  // by vertex: a triangle of the reference that is close by
    HausdorffSamples samples_;

    // Of the edit that is being committed, one for each new triangle.
    std::vector<Triangle> made_;
    std::vector<TriangleData> data_;
    std::vector<BoxTree::Place> places_;
};

}  // namespace tomomesh::edit
