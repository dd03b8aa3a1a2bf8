#pragma once

#include <functional>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::repair {

/// The connected parts into which a surface divides space. Cell 0 is the unbounded one.
struct Cells {
    std::uint32_t count = 0;
    /// The cells in front of and behind each triangle, by the triangle's index.
    std::vector<std::array<std::uint32_t, 2>> sides;
};

/// The predicate `turns_before`, applied to the positions of five vertices.
using RadialTest = std::function<bool(const std::array<Vertex, 5>&)>;

/// Whether the surface goes on beyond the edge between two vertices, given by their indices.
using RimTest = std::function<bool(std::uint32_t, std::uint32_t)>;

/// The triangles at an edge, in the order of turning about it by the right-hand rule.
std::vector<Triangle> radial_order(const Surface& surface, Edge e, const RadialTest& turns_before);

/// Joins the sides of triangles that face each other in the radial order round an edge, and nests
/// the separate pieces by casting rays.
/// If `is_rim` is given, the surface is an excerpt of a larger surface. Sides are then not joined
/// around the excerpt's rim and pieces are not nested, so each cell that is found is only a
/// connected part of a true cell.
/// Preconditions: no triangles cross, as judged by `turns_before`; and the surface's indices have
/// no gaps left by removed elements.
/// @throws Cancelled.
Cells find_cells(const Surface& surface, const RadialTest& turns_before, const Progress& progress,
                 const RimTest& is_rim = {});

}  // namespace tomomesh::repair
