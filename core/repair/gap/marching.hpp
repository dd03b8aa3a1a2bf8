#pragma once

#include "tomomesh/repair/gap/samples.hpp"

namespace tomomesh::repair {

/// The walls of the kept samples, by marching tetrahedra (Doi and Koide 1991), with each vertex on
/// the zero of its cell's field. The cells cross each edge of the grid in order, so no two walls
/// cross.
///
/// A wall has its cell behind it. In front is that cell's parent, or `space` if the cell has none.
/// At the sides of the grid, caps close the cells, and also the space unless it is `outside`. The
/// caps' markers run from -1, for the low side of the first axis, to -6.
TriangleList march_tetrahedra(const Samples& samples, const RetreatField& field, RegionId space,
                              const Progress& progress);

}  // namespace tomomesh::repair
