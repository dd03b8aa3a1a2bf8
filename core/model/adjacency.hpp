#pragma once

#include <vector>

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/model/surface.hpp"

// Small questions about a surface's neighbourhoods.

namespace tomomesh {

/// The two triangles at an edge, or two null handles if it has any other number.
inline std::array<Triangle, 2> two_triangles(const Surface& surface, Edge e) {
    std::array<Triangle, 2> pair;
    std::size_t count = 0;
    for (const Triangle t : surface.cofaces(e)) {
        if (count == 2) return {};
        pair[count++] = t;
    }
    return count == 2 ? pair : std::array<Triangle, 2>{};
}

/// Returns any triangle at a vertex. Precondition: every edge at the vertex has a triangle.
inline Triangle any_triangle(const Surface& surface, Vertex v) {
    return surface.cofaces(surface.cofaces(v).front()).front();
}

/// The corners in the same winding, starting at `v`.
inline Corners starting_at(const Corners& c, Vertex v) {
    return c[0] == v ? c : (c[1] == v ? Corners{c[1], c[2], c[0]} : Corners{c[2], c[0], c[1]});
}

/// The corner of a triangle that is not on one of its edges.
inline Vertex opposite(const Surface& surface, Triangle t, Edge e) {
    const auto edges = surface.faces(t);
    return surface.vertices(t)[edges[0] == e ? 0 : (edges[1] == e ? 1 : 2)];
}

inline Vertex other_end(const Surface& surface, Edge e, Vertex v) {
    const auto ends = surface.vertices(e);
    return ends[0] == v ? ends[1] : ends[0];
}

/// Whether the triangle's winding runs along the edge from its first vertex to its second.
inline bool runs_along(const Surface& surface, Triangle t, Edge e) {
    return (surface.faces(t)[1] == e) == surface[t].reversed;
}

/// Whether an edge is a junction, a rim, a crease or the border of a marker.
inline bool is_curve(const Surface& surface, Edge e) {
    const auto [a, b] = two_triangles(surface, e);
    return !a || surface[e].crease || surface.wall(a) != surface.wall(b) ||
           runs_along(surface, a, e) == runs_along(surface, b, e);
}

/// Numbers the components of triangles that are connected across the edges for which `joins(edge)`
/// holds. Returns the component of each triangle index. An unused index counts as a component of
/// its own.
template <class Joins>
std::vector<std::uint32_t> number_pieces(const Surface& surface, std::uint32_t& count,
                                         const Joins& joins) {
    DisjointSets sets(surface.index_bound<3>());
    for (const Edge e : surface.all<2>()) {
        if (!joins(e)) continue;
        Triangle first;
        for (const Triangle t : surface.cofaces(e)) {
            if (!first) first = t;
            sets.join(first.index(), t.index());
        }
    }
    return sets.numbers(count);
}

/// How many fans the triangles at a vertex form. More than one is a pinch.
std::size_t count_fans(const Surface& surface, Vertex v);

/// The area-weighted unit normal at a vertex. It means little at a junction, where the triangles
/// have no common orientation.
Vec3 vertex_normal(const Surface& surface, Vertex v);

}  // namespace tomomesh
