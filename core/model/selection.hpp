#pragma once

#include "tomomesh/complex/simplex_set.hpp"

namespace tomomesh {

/// The simplices that an operation applies to. With none selected, it applies to everything.
struct Selection {
    SimplexSet<3> surface;
    SimplexSet<4> volume;

    bool empty() const { return surface.empty() && volume.empty(); }
};

}  // namespace tomomesh
