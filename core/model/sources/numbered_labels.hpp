#pragma once

#include <optional>

#include "tomomesh/model/sources/image.hpp"

namespace tomomesh {

/// Recovers whole-number labels from an image of floats whose labels were scaled or are fractions.
/// If the values lie near distinct whole numbers, they are rounded. Otherwise the values above 0
/// are numbered from 1, and each label is named after its value. A mask of grey bytes with soft
/// edges is given hard edges, since each shade would otherwise pass for a label. Returns nothing
/// for a density, or if the values are labels already.
std::optional<Image> numbered_labels(const Image& image);

}  // namespace tomomesh
