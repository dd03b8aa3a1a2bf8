#pragma once

#include "tomomesh/edit/guard.hpp"

namespace tomomesh::edit {

/// Gathers the triangles of one edit, and judges them against the rest of the surface. A thread
/// holds one trial at a time.
class Guard::Trial {
public:
    Trial(const Guard& guard, SurfaceEdit::Kind kind, const std::array<Vertex, 2>& ends,
          const Vec3& to);

    void replace(Triangle t) { edit_.replaced.push_back(t); }
    bool is_replaced(std::uint32_t triangle) const;

    /// Adds a new triangle: a copy of `source` in which `old_corner` is replaced by `corner` at the
    /// position `at`.
    void propose(Triangle source, Vertex old_corner, Vertex corner, const Vec3& at);

    SurfaceEdit judge() &&;

private:
    /// The edit's new triangles.
    struct Proposals {
        std::vector<Facet> after;
        std::vector<TrianglePoints> before;  // the source of each new triangle
        Prisms prisms;
        std::vector<Facet> near;  // the unchanged triangles within the edit's reach
    };

    static Proposals& scratch();

    Verdict judge_shapes() const;
    Verdict judge_contacts() const;
    Verdict judge_clearance() const;
    bool sweeps_over_corner(const Facet& other) const;
    double sharpest_wedge_before() const;
    Verdict reassign_samples();

    const Guard& guard_;
    const Surface& surface_;
    SurfaceEdit edit_;
    Proposals& proposals_;
};

}  // namespace tomomesh::edit
