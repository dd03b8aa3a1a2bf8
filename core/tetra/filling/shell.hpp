#pragma once

#include <vector>

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh::tetra {

/// Triangles that are to be faces of a tetrahedralization of the points. They need not be closed.
struct Shell {
    std::vector<Vec3> points;
    std::vector<TriangleIndices> triangles;
    std::size_t lattice_faces = 0;  // how many triangles, at the end, come from `fill_core`

    TrianglePoints points_of(std::size_t triangle) const {
        const auto& [a, b, c] = triangles[triangle];
        return {points[a], points[b], points[c]};
    }
};

/// Tetrahedra that fill the convex hull of a shell's points.
struct Filling {
    std::vector<Vec3> added_points;  // numbered after the shell's
    std::vector<TetIndices> tets;
    std::vector<std::array<int, 4>> neighbours;  // opposite each corner; negative if none
};

}  // namespace tomomesh::tetra
