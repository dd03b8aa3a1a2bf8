#pragma once

#include <vector>

#include "tomomesh/model/field.hpp"
#include "tomomesh/model/report.hpp"
#include "tomomesh/model/surface.hpp"
#include "tomomesh/model/volume_mesh.hpp"

// Meshes as plain arrays: the form in which they enter and leave the complex.

namespace tomomesh {

/// Triangles that may hold what a complex cannot: repeats, and corners that coincide.
struct TriangleList {
    std::vector<Vec3> points;
    std::vector<TriangleIndices> triangles;
    std::vector<Wall> walls;  // one for each triangle

    std::size_t size() const { return triangles.size(); }

    TrianglePoints points_of(std::size_t i) const {
        const TriangleIndices& t = triangles[i];
        return {points[t[0]], points[t[1]], points[t[2]]};
    }

    std::uint32_t add_point(const Vec3& point) {
        points.push_back(point);
        return static_cast<std::uint32_t>(points.size() - 1);
    }

    void add(const TriangleIndices& triangle, const Wall& wall) {
        triangles.push_back(triangle);
        walls.push_back(wall);
    }

    /// Adds the other's points and triangles.
    void append(const TriangleList& other);

    /// Keeps the triangles whose entry is not zero. The points stay.
    void keep(const std::vector<char>& kept);

    /// Leaves out the points that no triangle uses, and numbers the others by their first use.
    void drop_unused_points();
};

/// Tetrahedra and their marked faces, on one set of points.
struct TetList {
    std::vector<Vec3> points;
    std::vector<TetIndices> tets;
    std::vector<RegionId> regions;  // one for each tetrahedron
    std::vector<TriangleIndices> triangles;
    std::vector<MarkerId> markers;  // one for each triangle

    /// For each tetrahedron, the number of the tetrahedron that it was subdivided from. Empty
    /// unless the mesh comes straight from refinement.
    std::vector<std::uint32_t> parents;

    /// Second order only: the points on edges 01, 12, 02, 03, 13, 23 of each tetrahedron, and on
    /// edges 01, 12, 20 of each triangle (VTK's order). They follow all corner points.
    std::vector<std::array<std::uint32_t, 6>> tet_edge_nodes;
    std::vector<TriangleIndices> triangle_edge_nodes;

    TetPoints points_of(std::size_t i) const {
        const TetIndices& t = tets[i];
        return {points[t[0]], points[t[1]], points[t[2]], points[t[3]]};
    }
};

/// Builds the complex, leaving out unused points. Triangles with a repeated corner, and repeats
/// of a triangle between the same regions, are left out too and listed in `dropped`. A repeat
/// between other regions gets vertices of its own.
/// Precondition: every index is in range.
Surface build_surface(const TriangleList& list, std::vector<Finding>* dropped = nullptr);

/// Builds the complex, leaving out unused points and making each tetrahedron positive. Triangles
/// that are no tetrahedron's face are left out and listed in `dropped`. Region numbers must be
/// positive, and every index in range.
/// @throws InputError if a tetrahedron repeats a corner or another tetrahedron.
VolumeMesh build_volume(TetList list, std::vector<Finding>* dropped = nullptr);

/// Points and triangles come in the order of their handles.
TriangleList flatten(const Surface& surface);

/// Points come in the order of their handles. Tetrahedra are positive.
TetList flatten(const VolumeMesh& volume);

/// A field's values for the points of the flattened mesh. An edge node gets its ends' mean.
std::vector<double> flatten(const Field& field, const Surface& surface);
std::vector<double> flatten(const Field& field, const VolumeMesh& volume);

}  // namespace tomomesh
