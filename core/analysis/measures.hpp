#pragma once

#include <map>

#include "tomomesh/model/surface.hpp"
#include "tomomesh/model/tetrahedra.hpp"

namespace tomomesh::analysis {

struct RegionMeasure {
    double volume = 0;  // means something only if the region is closed and wound outwards
    double area = 0;
    std::size_t triangles = 0;
};

/// What each region's walls enclose, by the divergence theorem. A sheet adds to the area once, and
/// not to the volume.
std::map<RegionId, RegionMeasure> measure_regions(const Surface& surface);

struct RegionFill {
    double volume = 0;
    std::size_t tets = 0;
};

std::map<RegionId, RegionFill> measure_regions(const Tetrahedra& volume);

/// The area of each marker.
std::map<MarkerId, double> measure_markers(const Surface& surface);

/// The Betti numbers of each region's walls: pieces, loops and cavities.
std::map<RegionId, std::array<std::size_t, 3>> betti_by_region(const Surface& surface);

/// The median length of the triangles' sides, or 0 if no side has a length. A large surface is
/// sampled.
double median_edge_length(const Surface& surface);

/// A shape of few, large triangles still needs about this many edges along its diagonal to be
/// meshed well.
inline constexpr double details_per_diagonal = 20;

/// The length h of the whole surface: its median edge, or a twentieth of its extent if that is
/// less. This is the finest detail that the surface can be trusted to show. Default sizes come from
/// it, and the code calls it the detail.
double detail_length(const Surface& surface);

}  // namespace tomomesh::analysis
