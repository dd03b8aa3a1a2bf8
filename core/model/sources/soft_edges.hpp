#pragma once

#include <optional>

#include "tomomesh/model/sources/image.hpp"

namespace tomomesh {

/// A picture that was painted with a soft brush has a few flat colours, and many blends of them
/// along their edges. This gives each voxel of a blend the nearest of the flat colours round it,
/// which puts the edge halfway. Nothing for any other image: flat labels, a density or a
/// photograph. The voxels are grey bytes, or int32 of the form 0xRRGGBB.
std::optional<Image> with_hard_edges(const Image& image);

}  // namespace tomomesh
