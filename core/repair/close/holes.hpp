#pragma once

#include "tomomesh/geometry/exact/hole_filling.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::repair {

struct Hole {
    Loop rim;            // vertex indices, in the direction in which its cap runs
    Triangle neighbour;  // one triangle on the rim
    std::uint32_t piece = 0;
    std::vector<TriangleIndices> cap{};  // empty if another hole's cap covers this one too
    double area = 0;                     // of the cap
    Vec3 centre{};
    double radius = 0;
};

/// The open rims, as loops that do not touch themselves. `pieces` numbers the triangles.
std::vector<Hole> find_holes(const Surface& surface, const std::vector<std::uint32_t>& pieces);

/// Gives each hole its cap. Rims in the same plane share one constrained Delaunay triangulation.
/// There, a rim within another rim of the same piece gives a ring-shaped cap, and caps of different
/// pieces share their triangles where they overlap. A rim that is not flat gets the least-bent cap
/// (Liepa 2003), or failing that a fan.
/// `points` holds the positions by vertex index. The centres of fans are appended to it.
void make_caps(std::vector<Hole>& holes, std::vector<Vec3>& points);

/// Caps the holes that have an active vertex on their rim, with the wall of a triangle beside each.
std::vector<Finding> fill_holes(Surface& surface, const std::vector<char>& active);

}  // namespace tomomesh::repair
