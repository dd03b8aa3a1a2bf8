#pragma once

#include "tomomesh/model/sources/image.hpp"

namespace tomomesh::membranes {

/// A small segmentation with the faults of a real one: a mitochondrion with a crista, and two
/// vesicles, whose membranes have holes, a missing wedge, and specks round them. In angstroms.
Image make_practice_tomogram();

}  // namespace tomomesh::membranes
