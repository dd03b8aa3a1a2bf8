#pragma once

#include <span>

#include "tomomesh/edit/guard.hpp"
#include "tomomesh/model/legend.hpp"

namespace tomomesh::condition {

/// Wall triangles that are more than this many times as wide as a gap give poor tetrahedra in it.
inline constexpr double sizes_per_gap = 2.2;

inline double equilateral_area(double edge) {
    return std::numbers::sqrt3 / 4 * edge * edge;
}

/// A ray from a vertex through a meshed region to the next wall. Where the two walls face each
/// other, the sizes on both follow the gap's width. Where the ray starts at a rim, a tip or a
/// slanting wall, the far wall is made no finer than the vertex already is.
struct Gap {
    Vertex from;
    Triangle to;
    Vec3 point;  // at which the ray ends
    double width;
    bool facing;
    double even_area;  // of the wall round the vertex if the walls are parallel; 0 in a wedge
};

/// The first triangle that a ray from a vertex meets within `reach`, if any. `reach` is then set to
/// the distance of the hit.
Triangle first_wall(const edit::Guard& guard, Vertex v, const Vec3& direction, double& reach);

/// The gaps that are narrower than `widest`, from the vertices that `where` flags.
std::vector<Gap> find_gaps(const edit::Guard& guard, const Legend& legend,
                           const std::vector<char>& where, double widest);

/// The finest size that gaps between parallel walls may ask for, without taking too many triangles.
/// It is `coarsest`, or that size halved a few times.
double finest_gap_size(std::span<const Gap> gaps, double coarsest);

}  // namespace tomomesh::condition
