#pragma once

#include "tomomesh/tetra/improving/workspace.hpp"

namespace tomomesh::tetra {

/// The cavity of a vertex insertion (Klingner and Shewchuk 2007): the tetrahedra that the new
/// vertex is to replace. It grows greedily across the face on which the vertex would make the worst
/// tetrahedron, and never across a wall.
class Cavity {
public:
    /// Grows from `first`, for a vertex at `p`, until no open face is worse than `enough`. Then it
    /// goes back to the size that promised most.
    Cavity(const Workspace& work, TetId first, const Vec3& p, double enough, double max_volume);

    std::span<const TetId> tets() const { return std::span(tets_).first(size_); }

    /// Calls `visit(corners)` for each face round it, wound so that it is positive with the vertex.
    template <class Visit>
    void for_each_base(const Visit& visit) const {
        for (const Side& side : std::span(sides_).first(side_count_)) {
            if (side.opened_at <= size_ && side.closed_at > size_) visit(side.base);
        }
    }

private:
    /// About what a Delaunay insertion replaces. Larger cavities are seldom better.
    static constexpr std::size_t most_tets = 18;
    static constexpr std::uint8_t never = 255;
    static constexpr TetId not_looked_up = none - 1;

    struct Side {
        TriangleIndices base;
        TetId inner;
        TetId next;  // none behind a wall
        double quality;
        std::uint8_t corner;  // of the inner tetrahedron, opposite the side
        std::uint8_t opened_at;
        std::uint8_t closed_at;
    };

    /// Fails if that would enclose a sheet.
    bool add(TetId t);

    /// The side that is worst for the vertex of those that are no wall, or null.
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
