#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/gui/drawing/drawing.hpp"

namespace tomomesh::gui {

/// Where a plane meets one connected stretch of the walls on show.
struct OutlineLoop {
    std::vector<std::array<Vec3, 2>> segments;
    Box box;
    std::set<RegionId> regions;  // that its walls look like

    double distance_to(const Vec3& point) const;
};

/// It looks only at the blocks of facets that the plane passes, so it keeps up with a drag.
std::vector<OutlineLoop> outline_of(const Drawing& drawing, const HalfSpace& plane);

}  // namespace tomomesh::gui
