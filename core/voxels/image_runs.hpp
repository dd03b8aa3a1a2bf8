#pragma once

#include "tomomesh/model/sources/image.hpp"
#include "tomomesh/voxels/label_volume.hpp"

// Reads a part of an image into a LabelVolume. Precondition: the crop lies within the image.

namespace tomomesh::voxels {

/// The grid of a part of the image. `grid` is that of the whole image, perhaps with another
/// spacing.
Grid cropped_grid(const Image& image, const Grid& grid, const Crop& crop);

/// The labels above 0. Precondition: the values are whole numbers.
LabelVolume read_labels(const Image& image, const Crop& crop);

/// Label 1 wherever the value is above the level.
LabelVolume read_above(const Image& image, const Crop& crop, double level);

}  // namespace tomomesh::voxels
