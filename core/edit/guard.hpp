#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/edit/anchors.hpp"
#include "tomomesh/edit/features.hpp"
#include "tomomesh/edit/reference.hpp"
#include "tomomesh/geometry/prism.hpp"

namespace tomomesh {

enum class Refusal : std::uint8_t { none, constraint, topology, fold, crossing, tolerance };

/// The guard's answer. True if the edit was made.
struct Verdict {
    Refusal refusal = Refusal::none;
    Vec3 position{};  // of the obstacle

    explicit operator bool() const { return refusal == Refusal::none; }
};

/// Why an edit was refused, for the user.
std::string explain(Refusal refusal);

struct Move {
    Vertex vertex;
    Vec3 to;
};

/// Makes all edits to a surface, and refuses those that would let triangles cross or fold, change
/// the topology of the surface or of its curves, or leave the tolerance. A refused edit changes
/// nothing. While a guard lives, the surface must not be edited in any other way.
///
/// The tolerance is measured from the surface as it was when the guard was made: from each of its
/// vertices to the new surface, and from each new vertex and edge midpoint back.
class Guard {
public:
    static constexpr double no_tolerance = Box::infinity;

    /// Also marks the surface's features.
    Guard(Surface& surface, double tolerance, Progress& progress);

    const Surface& surface() const { return surface_; }
    VertexKind kind(Vertex v) const { return kinds_[v.index()]; }
    double tolerance() const { return tolerance_; }

    /// Holds the old vertices within this share of the tolerance, which may only be raised later.
    void hold_within(double share) { anchor_reach_ = share * tolerance_; }

    /// Lets no piece pass through another in one step, however large they are. Otherwise that is
    /// left to the tolerance for all but the small ones.
    void watch_all_pieces();

    /// Precondition: there is a tolerance.
    const Reference& reference() const { return *reference_; }

    /// The present triangles, by their index.
    const BoxTree& index() const { return tree_; }

    /// Speeds up the edits that follow a great many others.
    void rebuild_index();

    Verdict move(Vertex v, const Vec3& to);

    /// Moves many vertices at once, side by side; each may be listed once. Returns for each move
    /// whether it was made. The result does not depend on the number of threads.
    std::vector<char> move_all(const std::vector<Move>& moves);

    /// Whether the constraints and the topology let `gone` merge into its neighbour `kept`.
    Verdict may_collapse(Vertex gone, Vertex kept) const;

    /// Merges `gone` into `kept`, which moves to `to`. If it is the more constrained, it must stay.
    Verdict collapse(Vertex gone, Vertex kept, const Vec3& to);

    Verdict flip(Edge e);

    /// Splits an edge at a new vertex, which `added` receives. It gets `key` if that is given.
    Verdict split(Edge e, const Vec3& at, Vertex& added, std::optional<Surface::Key> key = {});

private:
    class Batch;

    /// A triangle of the edit under trial.
    struct Proposal {
        Prism shape;
        TrianglePoints before;  // the triangle that it comes from
        Box box;
        Triangle source;
        Corners corners;
    };

    /// Where an anchor goes: to a proposal or, if that is negative, to a triangle that stays.
    struct Transfer {
        Anchors::Anchor anchor;
        int proposal;
        Triangle triangle;
    };

    static constexpr std::uint32_t new_vertex = ~0U;

    Facet facet(std::uint32_t triangle) const;
    bool is_replaced(std::uint32_t triangle) const { return marks_[triangle] == trial_; }

    /// The nearest triangle of this wall within the tolerance for which `usable` holds, or null.
    template <class Usable>
    Triangle holder_for(const Vec3& anchor, const Wall& wall, const Usable& usable) const;

    void begin_trial();
    void replace(Triangle t);
    void propose(Triangle source, Vertex old_corner, Vertex corner, const Vec3& at);
    Verdict judge();
    Verdict judge_contacts() const;
    bool sweeps_over_corner(const Facet& other, Verdict& verdict) const;
    Verdict transfer_anchors();
    bool is_near(const Vec3& p) const {
        return !reference_ || reference_->is_within(p, tolerance_);
    }
    void commit(const std::vector<Triangle>& made);

    Surface& surface_;
    double tolerance_;
    double anchor_reach_ = tolerance_;
    Progress& progress_;
    std::vector<VertexKind> kinds_;

    /// By vertex: the number, from 1, of the small piece that it is on; otherwise 0. A wall could
    /// pass over such a piece whole, and leave it on the wrong side with no crossing to show for
    /// it.
    std::vector<std::uint32_t> small_pieces_;

    BoxTree tree_;
    std::optional<Reference> reference_;
    Anchors anchors_;

    std::uint32_t trial_ = 0;
    std::vector<std::uint32_t> marks_;
    std::vector<Triangle> replaced_;
    std::vector<Proposal> proposals_;
    std::vector<Transfer> transfers_;
    std::vector<Triangle> made_;
};

}  // namespace tomomesh
