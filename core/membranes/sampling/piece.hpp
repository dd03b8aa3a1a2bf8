#pragma once

#include "tomomesh/membranes/sampling/mid_surface.hpp"

namespace tomomesh::membranes {

/// Samples the mid-surface of a piece of membrane, and numbers its sides from 0. Each point of the
/// voxels' smooth boundary is paired with the point across from it. Sides are told apart on the
/// boundary, where they never cross over, and not by orienting normals, which fails where
/// membranes touch or branch. Membranes that touch give one mid-surface.
std::vector<MidSample> sample_piece(const voxels::LabelVolume& piece, double thickness,
                                    Progress& progress);

}  // namespace tomomesh::membranes
