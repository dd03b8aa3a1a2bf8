#pragma once

#include <span>

#include "tomomesh/blocks/block.hpp"

namespace tomomesh::condition {

/// Lists a block's own triangles at each vertex, and the curves through each free vertex. This is
/// all the adjacency that clustering needs, at a fraction of the cost of a complex.
class Stars {
public:
    /// A triangle at a vertex, with its other two corners in the order of its winding.
    struct Link {
        std::uint32_t next;
        std::uint32_t previous;
        std::uint32_t triangle;
    };

    /// An edge on a junction, rim, crease or marker border.
    struct CurveEdge {
        std::uint32_t end;
        std::uint32_t triangles;
        bool is_crease;
    };

    explicit Stars(const blocks::Block& block);

    std::span<const Link> links(std::uint32_t v) const {
        return {links_.data() + link_starts_[v], links_.data() + link_starts_[v + 1]};
    }

    /// Empty at a vertex that is not free, whose star may be incomplete.
    std::span<const CurveEdge> curves(std::uint32_t v) const {
        return {curves_.data() + curve_starts_[v], curves_.data() + curve_starts_[v + 1]};
    }

    /// A vertex that is not free counts as a corner.
    edit::VertexKind kind(std::uint32_t v) const { return kinds_[v]; }

    /// Calls `visit(neighbour)` once for each neighbour of `v`.
    template <class Visit>
    void for_each_neighbour(std::uint32_t v, const Visit& visit) const {
        if (kind(v) == edit::VertexKind::patch) {
            for (const Link& link : links(v)) visit(link.next);
            return;
        }
        const auto is_curve = [&](std::uint32_t w) {
            return std::ranges::count(curves(v), w, &CurveEdge::end) != 0;
        };
        for (const Link& link : links(v)) {
            if (!is_curve(link.next)) visit(link.next);
        }
        for (const CurveEdge& edge : curves(v)) visit(edge.end);
    }

private:
    bool is_plain_fan(const blocks::FlatMesh& mesh, std::uint32_t v) const;
    void add_curves(const blocks::FlatMesh& mesh, std::uint32_t v);

    std::vector<Link> links_;
    std::vector<std::uint32_t> link_starts_;
    std::vector<CurveEdge> curves_;
    std::vector<std::uint32_t> curve_starts_;
    std::vector<edit::VertexKind> kinds_;
};

}  // namespace tomomesh::condition
