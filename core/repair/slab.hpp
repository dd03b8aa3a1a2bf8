#pragma once

#include "tomomesh/model/lists.hpp"

namespace tomomesh {

/// A closed shell, wound outwards, half the thickness to either side of an open one. Where the
/// membrane bends more tightly than that, the shell crosses itself.
TriangleList make_slab(const Surface& membrane, double thickness);

}  // namespace tomomesh
