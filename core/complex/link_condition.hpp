// Whether collapsing an edge keeps the topology.
#pragma once

#include "complex.hpp"

namespace tomomesh::inline TOMOMESH_COMPLEX_ABI {
namespace detail {

struct NoBorders {};

/// Tests the link condition for an edge ab. Write Ra for a simplex R plus the vertex a. Dey's
/// conditions on all the coned strata reduce to one rule: wherever Ra and Rb exist, Rab must exist
/// and lie in every stratum that holds both Ra and Rb.
template <class Traits, class IsBorder>
class LinkCondition {
    static constexpr std::size_t top = Complex<Traits>::top_level;

public:
    LinkCondition(const Complex<Traits>& complex, Simplex<2> edge, IsBorder& is_border)
        : diagram_(Access::diagram(complex)),
          is_border_(is_border),
          edge_(diagram_.index(edge)),
          ends_(diagram_.template node<2>(edge_).vertices) {
        if (!has_fewer_edges(ends_[0], ends_[1])) std::swap(ends_[0], ends_[1]);
    }

    bool holds() const { return holds_from<1>(ends_[0], ends_[1], edge_, 0); }

private:
    bool has_fewer_edges(Index a, Index b) const {
        const auto& edges = diagram_.template table<2>();
        Index at_a = diagram_.template node<1>(a).head;
        Index at_b = diagram_.template node<1>(b).head;
        for (; at_a != no_index && at_b != no_index; at_b = edges.next(at_b)) {
            at_a = edges.next(at_a);
        }
        return at_a == no_index;
    }

    /// Checks Ra and Rb, of level K, and every pair above them that adds keys from `first` on.
    template <std::size_t K>
    bool holds_from([[maybe_unused]] Index ra, [[maybe_unused]] Index rb,
                    [[maybe_unused]] Index rab, [[maybe_unused]] std::size_t first) const {
        if constexpr (K == top) {
            return false;
        } else {
            if (rab == no_index) return false;
            const std::size_t joint = stratum<K + 1>(rab);
            if (stratum<K>(ra) < joint && stratum<K>(rb) < joint) return false;
            const auto& above = diagram_.template table<K + 1>();
            for (Index r = diagram_.template node<K>(ra).head; r != no_index; r = above.next(r)) {
                const Index added = above.added_vertex(r);
                if (above.position(r) < first || added == ends_[1]) continue;
                const Index partner = step_up<K>(diagram_, rb, added);
                if (partner != no_index && !holds_from<K + 1>(above.owner(r), partner,
                                                              step_up<K + 1>(diagram_, rab, added),
                                                              above.position(r) + 1)) {
                    return false;
                }
            }
            return true;
        }
    }

    /// The level of the lowest stratum that holds s: 1 for a corner, 2 on a curve, 3 on a surface.
    template <std::size_t K>
    std::size_t stratum([[maybe_unused]] Index s) const {
        if constexpr (K == top) {
            return K;
        } else {
            if constexpr (std::is_invocable_v<IsBorder&, Simplex<K>>) {
                if (is_border_(diagram_.template handle<K>(s))) return K;
            }
            std::size_t lowest = top + 1;
            std::size_t sides = 0;
            diagram_.template for_each_relation_up<K>(s, [&](Index coface, std::size_t) {
                const std::size_t level = stratum<K + 1>(coface);
                if (level < lowest) lowest = level;
                sides += level == K + 1;
            });
            return lowest > top || (sides != 0 && sides != 2) ? K : lowest;
        }
    }

    const Diagram<Traits>& diagram_;
    IsBorder& is_border_;
    Index edge_;
    std::array<Index, 2> ends_;
};

}  // namespace detail

/// The link condition (Dey, Edelsbrunner, Guha and Nekhayev 1999): if it holds, collapsing `edge`
/// keeps the topology of the complex, and that of its boundaries, junctions and corners.
///
/// Boundaries, junctions and corners are called *borders*, and are found from the top level down. A
/// simplex is a border if it has no coface, or if the number of its cofaces that are borders is
/// neither 0 nor 2. `is_border(simplex)`, overloaded for any levels, adds the caller's own borders,
/// such as a wall between tetrahedra, a crease or a fixed vertex. Counting cofaces does not find a
/// pinch, where two surfaces touch at a single vertex, so `is_border` must report pinches.
///
/// Allocates nothing.
template <class Traits, class IsBorder = detail::NoBorders>
bool link_condition(const Complex<Traits>& complex, Simplex<2> edge, IsBorder&& is_border = {}) {
    return detail::LinkCondition<Traits, IsBorder>(complex, edge, is_border).holds();
}

}  // namespace tomomesh::inline TOMOMESH_COMPLEX_ABI
