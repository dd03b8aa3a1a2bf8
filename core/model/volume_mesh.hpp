#pragma once

#include <vector>

#include "tomomesh/model/handles.hpp"
#include "tomomesh/model/legend.hpp"

namespace tomomesh {

// FaceData and TetData are packed, which saves a twentieth of a mesh's memory.

struct [[gnu::packed]] FaceData {
    MarkerId marker = unmarked;  // set on every wall, and only there
    bool reversed = false;       // a wall wound against the rising order of its keys
};

struct [[gnu::packed]] TetData {
    RegionId region = outside;
    bool reversed = false;  // its volume is negative in the rising order of its keys
};

struct VolumeTraits {
    using Key = std::uint32_t;
    using NodeData = Levels<void, VertexData, void, FaceData, TetData>;
};

/// A tetrahedron's vertices, in an order that gives it a positive volume.
using TetCorners = std::array<Vertex, 4>;

/// The tetrahedra of all regions, and the walls among their faces, as one complex.
class VolumeMesh : public Complex<VolumeTraits> {
public:
    VolumeMesh() = default;
    explicit VolumeMesh(Complex<VolumeTraits>&& complex) : Complex(std::move(complex)) {}

    /// For second-order elements, the node on each edge, by the edge's index. Otherwise empty.
    std::vector<Vec3> edge_nodes;

    bool empty() const { return size<4>() == 0; }
    const Vec3& position(Vertex v) const { return (*this)[v].position; }

    TetCorners corners(Tet t) const {
        const auto v = vertices(t);
        return (*this)[t].reversed ? TetCorners{v[0], v[1], v[3], v[2]}
                                   : TetCorners{v[0], v[1], v[2], v[3]};
    }

    std::array<Vertex, 3> corners(Triangle t) const {
        const auto v = vertices(t);
        return (*this)[t].reversed ? std::array{v[0], v[2], v[1]} : std::array{v[0], v[1], v[2]};
    }

    TetPoints points(const TetCorners& c) const {
        return {position(c[0]), position(c[1]), position(c[2]), position(c[3])};
    }
    TetPoints points(Tet t) const { return points(corners(t)); }

    TrianglePoints points(Triangle t) const {
        const auto c = corners(t);
        return {position(c[0]), position(c[1]), position(c[2])};
    }

    /// Inserts a tetrahedron that is positive as given.
    Tet add_tet(const TetCorners& c, RegionId region) {
        const std::array<Key, 4> keys{key(c[0]), key(c[1]), key(c[2]), key(c[3])};
        return insert(c, TetData{region, is_odd_order(keys)});
    }
};

}  // namespace tomomesh
