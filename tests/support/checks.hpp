#pragma once

#include <map>
#include <set>

#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/scene.hpp"

// Brute force on plain lists, sharing none of the product's predicates or searches.

namespace tomomesh::testing {

/// Pairs of triangles of which one has an edge that passes through the other.
std::size_t count_crossings(const TriangleList& list);

/// V - E + F of the triangles of each marker.
std::map<MarkerId, int> euler_by_marker(const TriangleList& list);

/// What each region's triangles enclose. Fails the test if a region is not closed.
std::map<RegionId, double> enclosed_volumes(const TriangleList& list);

double area_of(const TriangleList& list, MarkerId marker);

/// The furthest that a point of one list is from the triangles of the other.
double furthest_point(const TriangleList& from, const TriangleList& to);

struct MeshFacts {
    std::map<RegionId, double> volumes;
    double largest_tet = 0;
    double min_dihedral = 180;
};

/// Fails the test unless all tetrahedra are positive, their faces match, walls and only faces are
/// marked, and the walls do not cross.
MeshFacts check_mesh(const VolumeMesh& volume);

std::size_t count_of(const Report& report, const std::string& kind);

}  // namespace tomomesh::testing
