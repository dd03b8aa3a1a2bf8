#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/lists.hpp"

namespace tomomesh::tetra {

using EdgeEnds = std::array<std::uint32_t, 2>;

/// A finer mesh that is nested in another. The old points keep their numbers, and the children of
/// each tetrahedron follow each other, in the order of their parents.
struct Subdivision {
    TetList list;
    std::vector<EdgeEnds> halved;  // for each new point: the edge whose middle it is
};

/// Splits each tetrahedron into eight, round the shortest inner diagonal or else the best, which
/// keeps the angles bounded at any depth (Bey 1995; Zhang 1995). If `edges` are given, only those
/// are halved, and as few others as it takes for each tetrahedron to split into two, four or eight
/// (Bornemann et al. 1993). Precondition: the list is of first order.
/// @throws TooLarge; Cancelled.
Subdivision subdivide(const TetList& list, const std::optional<std::vector<EdgeEnds>>& edges,
                      Progress& progress);

/// Moves the new points to the places given for them, except where that would leave a tetrahedron
/// with under a tenth of its volume. Returns how many stayed for that reason.
std::size_t move_new_points(Subdivision& fine, const std::vector<Vec3>& places);

}  // namespace tomomesh::tetra
