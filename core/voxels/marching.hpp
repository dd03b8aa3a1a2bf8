#pragma once

#include <algorithm>

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh::voxels {

/// The corners of a cube's six tetrahedra around the diagonal from corner 0 to corner 7 (Kuhn
/// 1960). A corner's number has a bit for each axis. Within a tetrahedron, each corner has all the
/// bits of the corner before it.
inline constexpr std::array<std::array<unsigned, 4>, 6> kuhn_tets{
    {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}}};

/// One step of marching tetrahedra (Doi and Koide 1991). Calls `emit(triangle)` for the one or two
/// triangles that separate the inner corners from the outer corners, wound to face out.
/// `vertex(inner, outer)` gives the number of the vertex between two corners. Exchanging inner and
/// outer gives the same triangles, facing the other way.
template <class Corner, class IsInside, class Place, class VertexBetween, class Emit>
void march_tetrahedron(std::array<Corner, 4> c, const IsInside& is_inside, const Place& place,
                       const VertexBetween& vertex, const Emit& emit) {
    std::size_t inside = 0;
    for (auto next = c.begin(); next != c.end(); ++next) {
        if (is_inside(*next))
            std::rotate(c.begin() + static_cast<std::ptrdiff_t>(inside++), next, next + 1);
    }
    if (inside == 0 || inside == 4) return;
    const bool is_positive =
        signed_volume({place(c[0]), place(c[1]), place(c[2]), place(c[3])}) > 0;
    const auto add = [&](const TriangleIndices& t) {
        emit(is_positive ? t : TriangleIndices{t[0], t[2], t[1]});
    };
    if (inside == 1) return add({vertex(c[0], c[1]), vertex(c[0], c[2]), vertex(c[0], c[3])});
    if (inside == 3) return add({vertex(c[0], c[3]), vertex(c[1], c[3]), vertex(c[2], c[3])});
    const TetIndices quad{vertex(c[0], c[2]), vertex(c[0], c[3]), vertex(c[1], c[3]),
                          vertex(c[1], c[2])};
    add({quad[0], quad[1], quad[2]});
    add({quad[0], quad[2], quad[3]});
}

}  // namespace tomomesh::voxels
