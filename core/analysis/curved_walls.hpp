#pragma once

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/model/scene.hpp"

// Areas and volumes of a scene as a solver sees them. In a second-order mesh, the walls are curved.

namespace tomomesh::analysis {

double wall_area(const Scene& scene, Triangle t);

/// These two do what the overloads for a `Surface` in measures.hpp do.
std::map<RegionId, RegionMeasure> measure_regions(const Scene& scene);
std::map<MarkerId, double> measure_markers(const Scene& scene);

}  // namespace tomomesh::analysis
