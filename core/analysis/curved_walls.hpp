#pragma once

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/model/scene.hpp"

// The measures of a scene as a solver finds them: in second order, those of the curved walls.

namespace tomomesh::analysis {

double wall_area(const Scene& scene, Triangle t);

/// As for a surface.
std::map<RegionId, RegionMeasure> measure_regions(const Scene& scene);
std::map<MarkerId, double> measure_markers(const Scene& scene);

}  // namespace tomomesh::analysis
