#pragma once

#include <optional>
#include <vector>

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh {

/// Point numbers round a closed outline.
using Loop = std::vector<std::uint32_t>;

/// A triangle between loops, and the loops that surround it.
struct FillTriangle {
    TriangleIndices corners;
    std::vector<std::uint32_t> inside;
};

/// Projects the loops along `normal`, and returns the constrained Delaunay triangles inside them,
/// wound counterclockwise about the normal. Returns nothing if the projected loops cross, or touch
/// anywhere but in shared points.
std::optional<std::vector<FillTriangle>> fill_plane_loops(const std::vector<Vec3>& points,
                                                          const std::vector<Loop>& loops,
                                                          const Vec3& normal);

/// Triangulates a loop in space with the least bending and area (Liepa 2003). The triangles are
/// wound like the loop. Returns an empty list if no triangulation is found.
std::vector<TriangleIndices> fill_loop(const std::vector<Vec3>& points, const Loop& loop);

}  // namespace tomomesh
