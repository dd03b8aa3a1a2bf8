#pragma once

#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/tetrahedra.hpp"

namespace tomomesh::analysis {

/// An element is called poor below these angles, in degrees.
inline constexpr double poor_angle = 30;
inline constexpr double poor_dihedral = 18;

/// The angles of triangles, or the dihedral angles of tetrahedra, in degrees.
struct Quality {
    std::size_t elements = 0;
    std::size_t poor = 0;
    double smallest = 0;
    double largest = 0;
    Vec3 worst_position;  // of the element with the smallest angle
};

/// An element without area counts as having an angle of 0.
Quality measure_quality(const Surface& surface);
Quality measure_quality(const Tetrahedra& volume);
std::map<RegionId, Quality> quality_by_region(const TetList& list);

/// Adds the elements of a part to those of the whole.
void add_part(Quality& whole, const Quality& part);

/// The quality of all regions together.
Quality overall(const std::map<RegionId, Quality>& regions);

}  // namespace tomomesh::analysis
