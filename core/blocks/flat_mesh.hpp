#pragma once

#include <vector>

#include "tomomesh/edit/guard.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/tetrahedra.hpp"

namespace tomomesh::blocks {

using edit::VertexState;

/// A triangle of a wall, or of the front between filled and unfilled space.
struct FlatTriangle {
    TriangleIndices corners{};
    Wall wall{};
    std::uint8_t creases = 0;  // a bit for the edge opposite each corner
    bool is_flat : 1 = false;  // part of a plane patch

    /// Whether the space on that side is yet to be filled with tetrahedra.
    bool is_open_in_front : 1 = false;
    bool is_open_behind : 1 = false;

    /// Set if the triangle is not a wall, but a face of the tetrahedra made so far. The unfilled
    /// part of its region lies behind it.
    bool is_front : 1 = false;
    /// Set for a front face of the lattice, which is Delaunay wherever the walls lie.
    bool is_of_lattice : 1 = false;

    bool is_open() const { return is_open_in_front || is_open_behind; }
};

/// The mesh between the stages of meshing, as plain arrays. Each stage cuts blocks out of the mesh,
/// works on the blocks in parallel, and puts them back.
struct FlatMesh {
    std::vector<Vec3> points;
    std::vector<VertexState> states;  // one for each point
    std::vector<FlatTriangle> triangles;
    std::vector<TetIndices> tets;   // positive
    std::vector<RegionId> regions;  // one for each tetrahedron
    edit::Clearance clearance;      // the gap that all edits of the walls keep

    template <std::size_t N>
    std::array<Vec3, N> points_of(const std::array<std::uint32_t, N>& corners) const {
        std::array<Vec3, N> result;
        for (std::size_t k = 0; k < N; ++k) result[k] = points[corners[k]];
        return result;
    }

    std::uint32_t add_vertex(const Vec3& point, const VertexState& state) {
        points.push_back(point);
        states.push_back(state);
        return static_cast<std::uint32_t>(points.size() - 1);
    }

    /// Leaves out the vertices that no element has. The others keep their order.
    void drop_unused_vertices();

    /// Gives each vertex its new number. A vertex whose number is `no_vertex` is left out.
    void renumber_vertices(const std::vector<std::uint32_t>& numbers);
};

inline constexpr std::uint32_t no_vertex = ~0U;

/// Converts a list of triangles. The vertices get default states, which set no limits.
FlatMesh flat_mesh_of(TriangleList list);

/// Converts a surface, with the creases and planar patches that are marked on it. `states` is
/// indexed by the vertices' indices. The vertices come in the order of their handles.
FlatMesh flat_mesh_of(const Surface& surface, const std::vector<VertexState>& states);

/// Marks the surface's features. Returns a state for each vertex, which holds its tolerance, the
/// input's edge length and whether it is a corner.
std::vector<VertexState> find_states(Surface& surface, const analysis::Scales& scales,
                                     const edit::Tolerance& tolerance);

/// Converts a first-order volume mesh and its walls. The walls' features are detected anew.
FlatMesh flat_mesh_of(const Tetrahedra& volume, const edit::Tolerance& tolerance);

/// Builds a complex from the triangles, which keep their order. Each vertex has its number in the
/// mesh as both its key and its index.
/// Precondition: the triangles use exactly the vertices numbered below `vertices`.
Surface surface_of(const FlatMesh& mesh, std::size_t vertices);

/// A triangle of a surface, with `number(vertex)` for each corner.
template <class Number>
FlatTriangle flat_triangle(const Surface& surface, Triangle t, const Number& number) {
    const Corners c = surface.corners(t);
    FlatTriangle flat{{number(c[0]), number(c[1]), number(c[2])}, surface.wall(t)};
    flat.is_flat = surface[t].flat;
    for (std::size_t k = 0; k < 3; ++k) {
        if (!surface[surface.faces(t)[k]].crease) continue;
        const auto corner = std::ranges::find(c, surface.vertices(t)[k]) - c.begin();
        flat.creases |= static_cast<std::uint8_t>(1U << corner);
    }
    return flat;
}

/// Converts a filled mesh to the form that a scene holds: the tetrahedra, and a surface of their
/// walls with the same vertex keys. A region that has no tetrahedra becomes `outside`.
std::pair<Tetrahedra, Surface> finish(FlatMesh mesh);

}  // namespace tomomesh::blocks
