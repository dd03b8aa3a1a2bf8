#pragma once

#include <vector>

#include "tomomesh/analysis/scales.hpp"

namespace tomomesh::edit {

/// Where a vertex lies, from the freest to the most constrained.
enum class VertexKind : std::uint8_t {
    patch,   // inside a patch
    curve,   // on a junction, rim, crease or marker border
    corner,  // where curves end, meet or turn sharply, or at a pinch
};

/// Detects features by dihedral angle. Sets the flags for creases and planar patches, and returns
/// each vertex's kind by its index. A face is an area bounded by sharp edges and curves. A sharp
/// edge is a crease only between two wide faces, since voxel steps and terraces are noise. Each
/// connected piece is judged by its own scale. Changes no position and no connectivity.
std::vector<VertexKind> mark_features(Surface& surface, const analysis::Scales& scales);

/// As `mark_features`, for the creases alone.
void mark_creases(Surface& surface, const analysis::Scales& scales);

/// The two neighbours along the curve. Precondition: the vertex is of the kind `curve`.
std::array<Vertex, 2> curve_neighbours(const Surface& surface, Vertex v);

}  // namespace tomomesh::edit
