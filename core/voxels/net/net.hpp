#pragma once

#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/sources/image.hpp"
#include "tomomesh/voxels/label_volume.hpp"

// A surface net (Gibson 1998; Frisken 2022): a quad for each voxel face between two labels, and a
// vertex for each of their corners. Coordinates count voxels, from the image's first corner.
//
// While every vertex stays inside its cell, the box between the eight voxel centres around it, the
// octahedra that each quad spans with its two voxel centres do not overlap. Triangles that keep
// within their octahedron therefore cannot cross (Ju and Udeshi 2006).

namespace tomomesh::voxels {

/// How a quad is split into triangles: by the diagonal from its first or second corner, or as a
/// fan of four.
enum class QuadSplit : std::uint8_t { undecided, from_first, from_second, fan };

struct Quad {
    std::array<std::uint32_t, 4> corners{};  // wound about the axis, from the lowest
    RegionId low = outside;                  // the labels before and after the quad, along the axis
    RegionId high = outside;
    std::uint8_t axis = 0;
    QuadSplit split = QuadSplit::undecided;
};

/// The vertices on either side of something that is one voxel thick along the axis.
struct ThinPair {
    std::uint32_t low = 0;
    std::uint32_t high = 0;
    std::size_t axis = 0;
};

struct NetVertex {
    Index3 corner{};
    // The neighbours towards -x, +x, -y, +y, -z and +z. Where there is none, the vertex's own
    // number.
    std::array<std::uint32_t, 6> next{};
    std::uint8_t edges = 0;      // a bit for each entry of `next` that an edge leads to
    std::uint8_t curves = 0;     // likewise, for edges on junctions and rims of caps
    bool unconstrained = false;  // may leave its cell
    bool is_by_seam = false;     // near another block, so it must stay in its cell
};

/// A vertex whose position is fixed, because the net of a neighbouring block shares the vertex.
struct Pin {
    std::uint32_t vertex = 0;
    Vec3 point{};
};

struct Net {
    /// How far a vertex may move along each axis and still be well inside its cell.
    static constexpr double constrained_reach = 0.45;

    /// How far an unconstrained vertex may move along each axis. A body that is two voxels thick
    /// then stays at least half a voxel thick.
    static constexpr double unconstrained_reach = 0.75;

    /// The peak memory for each vertex, whether the triangles go on to become a complex or to be
    /// filled with tetrahedra.
    static constexpr double bytes_per_vertex = 450;

    /// The grain of parallel loops that do only a few operations on each vertex.
    static constexpr std::size_t vertices_per_task = 4096;

    Index3 size{};
    std::vector<NetVertex> vertices;
    std::vector<Vec3> points;
    std::vector<Quad> quads;
    std::vector<ThinPair> thin_pairs;
    std::vector<Pin> pins;

    /// Whether the vertex lies on a side of the image that is at right angles to the axis.
    bool on_border(std::size_t vertex, std::size_t axis) const {
        const int at = vertices[vertex].corner[axis];
        return at == 0 || at == size[axis];
    }
    /// How far the vertex has moved from its corner, along any one axis.
    double displacement(std::size_t vertex) const {
        const Vec3 d = points[vertex] - to_point(vertices[vertex].corner);
        return std::max({std::abs(d.x), std::abs(d.y), std::abs(d.z)});
    }

    /// The number of the vertex at this corner, if there is one.
    std::optional<std::size_t> find(const Index3& corner) const;

    bool is_cap(const Quad& quad) const { return on_border(quad.corners[0], quad.axis); }
};

/// Precondition: the volume has no pinches.
/// @throws InputError if the surface would not fit in memory.
Net build_net(const LabelVolume& volume);

/// Brings each vertex within reach of its corner, caps onto the border, pins to their places, and
/// opposite walls at least half a voxel apart.
void confine(Net& net);

/// Chooses each quad's split so that its triangles keep within its octahedron, unless the quad has
/// an unconstrained vertex. A split that is still good stays. If `changed` is not empty, only the
/// quads with a vertex flagged there are looked at.
void choose_splits(Net& net, const Grid& grid, const std::vector<char>& changed = {});

/// A point that lies in the planes of all the quad's triangles; the quad's centre if its split is
/// undecided.
Vec3 fan_apex(const Net& net, const Quad& quad);

/// Calls `visit(corners)` for the quad's triangles, wound about its axis. Each triangle starts at
/// the `fan_apex`. For a fan of four, the apex is a new vertex with the number `centre`.
template <class Visit>
void for_each_triangle(const Quad& quad, std::uint32_t centre, const Visit& visit) {
    const auto& c = quad.corners;
    if (quad.split == QuadSplit::fan) {
        for (std::size_t side = 0; side < 4; ++side)
            visit(TriangleIndices{centre, c[side], c[(side + 1) % 4]});
        return;
    }
    const std::size_t from = quad.split == QuadSplit::from_first ? 0 : 1;
    visit(TriangleIndices{c[from], c[from + 1], c[from + 2]});
    visit(TriangleIndices{c[from], c[from + 2], c[(from + 3) % 4]});
}

/// The triangles in space. They face `outside` or the higher label. A cap's marker is its side of
/// the image, from -1 for -x to -6 for +z. The net's vertices keep their numbers.
/// Precondition: the splits are chosen.
TriangleList triangulate(const Net& net, const Grid& grid);

}  // namespace tomomesh::voxels
