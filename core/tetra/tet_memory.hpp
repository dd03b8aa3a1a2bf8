#pragma once

namespace tomomesh::tetra {

/// The peak memory for one tetrahedron, including its share of the points and of the working data.
inline constexpr double bytes_per_tet = 100;

inline constexpr const char* fewer_tets_advice =
    "Give a larger --max-volume or --edge-length, in the input's own unit.";

/// @throws InputError, with the count, if so many tetrahedra would not fit in memory.
void require_memory_for_tets(double tets);

}  // namespace tomomesh::tetra
