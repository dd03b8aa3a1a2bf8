#pragma once

#include <functional>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/surface.hpp"

namespace tomomesh::repair {

/// The connected parts into which a surface divides space. Cell 0 is the unbounded one.
struct Cells {
    std::uint32_t count = 0;
    /// Each triangle's front and back, by its index.
    std::vector<std::array<std::uint32_t, 2>> sides;
};

/// `turns_before` for five vertices.
using RadialTest = std::function<bool(const std::array<Vertex, 5>&)>;

/// Whether the surface goes on beyond the edge between two vertices, given by their indices.
using RimTest = std::function<bool(std::uint32_t, std::uint32_t)>;

/// The triangles at an edge, in the order of turning about it by the right-hand rule.
std::vector<Triangle> radial_order(const Surface& surface, Edge e, const RadialTest& turns_before);

/// Joins the sides of triangles that face each other in the radial order round an edge, and nests
/// the separate pieces by casting rays.
/// With `is_rim`, the surface is an excerpt of a larger one. Sides are then not joined round its
/// rim and pieces are not nested, so each cell is only a connected part of a true one.
/// Precondition: as judged by `turns_before`, no triangles cross; and no index is free.
/// @throws Cancelled.
Cells find_cells(const Surface& surface, const RadialTest& turns_before, const Progress& progress,
                 const RimTest& is_rim = {});

}  // namespace tomomesh::repair
