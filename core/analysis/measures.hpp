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

/// The median over the sides of the triangles, or of a sample of a great many; 0 if there is none.
double median_edge_length(const Surface& surface);

/// A shape of few, large triangles still needs about so many edges across it to be meshed well.
inline constexpr double details_per_diagonal = 20;

/// The finest detail that a surface can be trusted to show, from which default sizes come: its
/// median edge length, or a twentieth of its extent if it has only a few large triangles.
double detail_length(const Surface& surface);

}  // namespace tomomesh::analysis
