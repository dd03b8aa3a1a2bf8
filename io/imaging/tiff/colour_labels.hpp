#pragma once

#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/sources/image.hpp"

namespace tomomesh::io {

/// Replaces int32 voxels of the form 0xRRGGBB by labels from 1, which keep their colour and are
/// named after it. Black is the background, or else white. An image that is all grey keeps its
/// values. Blends along the edges of flat colours go to the nearer one.
/// @throws InputError if the colours are shades, as in a photograph.
void number_colours(const Input& input, Image& image, std::vector<Finding>& notes);

}  // namespace tomomesh::io
