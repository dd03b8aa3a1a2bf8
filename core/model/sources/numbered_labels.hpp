#pragma once

#include <optional>

#include "tomomesh/model/sources/image.hpp"

namespace tomomesh {

/// The label image that an image of floats stands for, if its labels were scaled or are fractions.
/// Values that lie near different whole numbers are rounded. Otherwise those above 0 are numbered
/// from 1, and named after their value. A grey mask with soft edges, whose shades would each pass
/// for a label, gets hard ones. Nothing for a density, or if the values are labels already.
std::optional<Image> numbered_labels(const Image& image);

}  // namespace tomomesh
