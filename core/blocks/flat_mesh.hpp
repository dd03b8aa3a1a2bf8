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

    /// No wall, but a face of the tetrahedra made so far, with its region's open space behind it.
    bool is_front : 1 = false;
    bool is_of_lattice : 1 = false;  // such a face that is Delaunay whatever the walls are

    bool is_open() const { return is_open_in_front || is_open_behind; }
};

/// The mesh between the stages of meshing, as plain arrays. Each stage cuts blocks out of it, works
/// on those side by side, and puts them back.
struct FlatMesh {
    std::vector<Vec3> points;
    std::vector<VertexState> states;  // one for each point
    std::vector<FlatTriangle> triangles;
    std::vector<TetIndices> tets;   // positive
    std::vector<RegionId> regions;  // one for each tetrahedron
    edit::Clearance clearance;      // which all edits of the walls keep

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

    /// Gives each vertex its new number; one that is `no_vertex` is left out.
    void renumber_vertices(const std::vector<std::uint32_t>& numbers);
};

inline constexpr std::uint32_t no_vertex = ~0U;

/// With states that set no limit.
FlatMesh flat_mesh_of(TriangleList list);

/// With the creases and plane patches that are marked. `states` are by the vertices' indices, and
/// the vertices come in the order of their handles.
FlatMesh flat_mesh_of(const Surface& surface, const std::vector<VertexState>& states);

/// Marks the surface's features, and returns states that know its corners and this tolerance.
std::vector<VertexState> find_states(Surface& surface, const analysis::Scales& scales,
                                     const edit::Tolerance& tolerance);

/// A mesh of first order with its walls, whose features are found anew.
FlatMesh flat_mesh_of(const Tetrahedra& volume, const edit::Tolerance& tolerance);

/// The triangles as a complex whose vertices have the first `vertices` numbers as their keys and
/// indices, and whose triangles keep their order. Precondition: those are just the ones in use.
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

/// Hands a filled mesh over as a scene holds it: the tetrahedra, and their walls on the same keys.
/// A region that has no tetrahedra becomes `outside`.
std::pair<Tetrahedra, Surface> finish(FlatMesh mesh);

}  // namespace tomomesh::blocks
