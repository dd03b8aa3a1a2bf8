#pragma once

#include "tomomesh/tetra/improving/workspace.hpp"

namespace tomomesh::tetra {

/// The cavity of a vertex insertion (Klingner and Shewchuk 2007): the tetrahedra that the new
/// vertex is to replace. It grows greedily across the face on which the vertex would make the worst
/// tetrahedron, and never across a wall.
class Cavity {
public:
    /// Grows the cavity from tetrahedron `first`, for a vertex at `p`, until every face that it
    /// could cross would give a quality above `enough`. Then shrinks it back to the stage that
    /// scored best.
    Cavity(const Workspace& work, TetId first, const Vec3& p, double enough, double max_volume);

    std::span<const TetId> tets() const { return std::span(tets_).first(size_); }

    /// Calls `visit(corners)` for each boundary face of the cavity. The corners, followed by the
    /// new vertex, form a positive tetrahedron.
    template <class Visit>
    void for_each_base(const Visit& visit) const {
        for (const Side& side : std::span(sides_).first(side_count_)) {
            if (side.opened_at <= size_ && side.closed_at > size_) visit(side.base);
        }
    }

private:
    /// A Delaunay insertion replaces about this many tetrahedra. Larger cavities are seldom better.
    static constexpr std::size_t most_tets = 18;
    static constexpr std::uint8_t never = 255;
    static constexpr TetId not_looked_up = none - 1;

    struct Side {
        TriangleIndices base;
        TetId inner;
        TetId next;  // the tetrahedron beyond the side; `none` if the side is a wall
        double quality;
        std::uint8_t corner;  // of the inner tetrahedron, opposite the side
        std::uint8_t opened_at;
        std::uint8_t closed_at;
    };

    /// Adds a tetrahedron to the cavity. Returns false if the cavity would then enclose a sheet.
    bool add(TetId t);

    /// Of the boundary faces that are not walls, the one that would make the worst tetrahedron with
    /// the new vertex. Null if all are walls.
    const Side* worst_open_side();

    TetId beyond(Side& side) const {
        if (side.next == not_looked_up) side.next = work_.across(side.inner, side.corner);
        return side.next;
    }

    const Workspace& work_;
    Vec3 apex_;
    double max_volume_;
    std::array<TetId, most_tets> tets_;
    std::array<Side, 3 * most_tets + 1> sides_;
    std::uint8_t tet_count_ = 0;
    std::size_t side_count_ = 0;
    std::size_t size_ = 1;
};

}  // namespace tomomesh::tetra
