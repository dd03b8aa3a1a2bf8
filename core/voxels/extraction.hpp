#pragma once

#include "tomomesh/model/legend.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/report.hpp"

namespace tomomesh {

/// The surface that was made from one source.
struct Extraction {
    TriangleList triangles;  // only caps have a marker: their side of the image, from 1 to 6
    std::map<RegionId, Region> regions;
    bool sound = true;  // free of crossings, with the true region on each side of each triangle
    std::vector<Finding> findings;
};

}  // namespace tomomesh
