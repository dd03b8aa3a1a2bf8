#pragma once

#include "tomomesh/base/progress.hpp"
#include "tomomesh/model/scene.hpp"

namespace tomomesh::measure {

struct Deviation {
    std::vector<double> values;  // each vertex's distance to the earlier surface; NaN if unseen
    Report report;
};

/// How far the seen walls lie from the earlier ones: the mean distance, and the two-sided Hausdorff
/// distance as sampled at vertices and centroids. Also the change of each marker's area and of the
/// volume. Precondition: both scenes number their regions and markers alike.
/// @throws Cancelled.
Deviation measure_deviation(const Scene& before, const Scene& after, const Progress& progress);

}  // namespace tomomesh::measure
