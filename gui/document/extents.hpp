#pragma once

#include <map>
#include <vector>

#include "tomomesh/geometry/box.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::gui {

/// The bounding boxes of a scene and of its regions.
struct Extents {
    Box all;
    std::vector<Vec3> extreme_points;  // to which the camera is fitted
    std::map<RegionId, Box> regions;
    std::vector<RegionId> enclosing;  // each surrounds all regions that are smaller

    /// For regions that share walls: a hue, in turns, that is as far as may be from their
    /// neighbours'.
    std::map<RegionId, float> hues{};
};

Extents measure_extents(const Scene& scene);

/// None if the box is empty.
std::vector<Vec3> corners_of(const Box& box);

}  // namespace tomomesh::gui
