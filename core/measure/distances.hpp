#pragma once

#include <set>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/model/volume_mesh.hpp"

// Distances between walls. Values are by vertex, and NaN where nothing was measured. All these
// functions may throw Cancelled.

namespace tomomesh::measure {

/// The distance from each corner of the triangles `from` to the nearest point of `to`.
std::vector<double> distances(const Surface& surface, const WallSet& from, const WallIndex& to,
                              const Progress& progress);

/// The distance from each vertex of the tetrahedra to the nearest point of `to`.
std::vector<double> distances(const VolumeMesh& volume, const WallIndex& to,
                              const Progress& progress);

/// The thickness of these regions at each vertex on their walls: the distance along the normal,
/// through the region, to the opposite wall. A vertex on two of the regions gets the smaller
/// thickness. Nothing is measured from or to a cap or a side of the box.
std::vector<double> thicknesses(const Surface& surface, const Legend& legend,
                                const std::set<RegionId>& regions, const Progress& progress);

/// An edge-connected patch of triangles that lies close to another wall.
struct ContactSite {
    std::vector<Triangle> triangles;
    double area = 0;
    double gap = Box::infinity;  // the least distance from one of its vertices to the other wall
    Vec3 closest;                // the vertex at that distance
};

/// The patches of `from` whose triangles have their centres within `reach` of `to`, largest first.
/// `gaps` is the result of `distances` for the same `from` and `to`.
std::vector<ContactSite> contact_sites(const Surface& surface, const WallSet& from,
                                       const WallIndex& to, const std::vector<double>& gaps,
                                       double reach, const Progress& progress);

}  // namespace tomomesh::measure
