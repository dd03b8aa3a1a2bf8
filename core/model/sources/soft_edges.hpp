#pragma once

#include <optional>

#include "tomomesh/model/sources/image.hpp"

namespace tomomesh {

/// Removes the soft edges from a painted picture. A soft brush leaves a few flat colours, and many
/// blends of them along their edges. Each blended voxel gets the most similar of the flat colours
/// round it, which puts the edge halfway through the blend. Returns nothing for any other image,
/// such as flat labels, a density or a photograph. The voxels are grey bytes, or int32 of the form
/// 0xRRGGBB.
std::optional<Image> with_hard_edges(const Image& image);

}  // namespace tomomesh
