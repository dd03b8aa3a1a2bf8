#pragma once

#include "tomomesh/model/legend.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/report.hpp"

namespace tomomesh::voxels {

/// The surface that was made from one source.
struct Extraction {
    TriangleList triangles;  // a cap's marker is its side of the image, from -1 to -6
    std::map<RegionId, Region> regions;
    std::map<MarkerId, Marker> markers;
    bool sound = true;  // free of crossings, with the true region on each side of each triangle
    bool fills_image = false;  // the space between its bodies is among the regions
    std::vector<Finding> findings;
    /// The three edge vectors of a voxel, if the walls were smoothed from a label image.
    std::optional<std::array<Vec3, 3>> voxel;
};

}  // namespace tomomesh::voxels
