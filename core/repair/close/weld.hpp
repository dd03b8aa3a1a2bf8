#pragma once

#include <functional>

#include "tomomesh/model/lists.hpp"

namespace tomomesh::repair {

/// Where several `back` regions use the same point, gives each region its own copy of the point.
void separate_objects(TriangleList& list);

/// For each point, the index of the first point with the same position.
std::vector<std::uint32_t> first_equal_points(const std::vector<Vec3>& points);

/// Makes the triangles use one point in place of all points with the same position. Returns the
/// number of points that were replaced.
std::size_t weld_equal_points(TriangleList& list);

/// Welds pairs of points on open edges whose distance is within the `reach` of both points' `back`
/// regions. Welds only between different regions if `across_objects` is set, and otherwise only
/// within a region. Closed shells are left alone, however close they come.
Finding weld_rims(TriangleList& list, const std::function<double(RegionId)>& reach,
                  bool across_objects);

/// Drops triangles that lie exactly on earlier triangles of the same `back` region, if most
/// triangles of their connected piece are such copies. Welding would otherwise sew an open shell to
/// its copy, enclosing nothing.
Finding drop_copied_shells(TriangleList& list);

}  // namespace tomomesh::repair
