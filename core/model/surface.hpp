#pragma once

#include "tomomesh/model/handles.hpp"
#include "tomomesh/model/legend.hpp"

namespace tomomesh {

/// The regions that a triangle separates, and its marker. The triangle's normal points from the
/// back region into the front region. An object that has just been read has its own region at the
/// back and `outside` in front. A sheet has the same region on both sides.
struct Wall {
    RegionId front = outside;
    RegionId back = outside;
    MarkerId marker = unmarked;

    /// The same wall, seen from a triangle that is wound the other way.
    Wall turned() const { return {back, front, marker}; }

    friend auto operator<=>(const Wall&, const Wall&) = default;
};

struct EdgeData {
    bool crease = false;  // a sharp feature that edits keep
};

struct TriangleData {
    Wall wall;
    bool reversed = false;  // wound against the rising order of its vertices' keys
    bool flat = false;      // part of a planar patch, which edits keep planar
};

struct SurfaceTraits {
    using Key = std::uint32_t;
    using NodeData = Levels<void, VertexData, EdgeData, TriangleData>;
};

/// A triangle's vertices, in the order of its winding.
using Corners = std::array<Vertex, 3>;

/// All membranes of a scene, as one complex.
class Surface : public Complex<SurfaceTraits> {
public:
    Surface() = default;
    explicit Surface(Complex<SurfaceTraits>&& complex) : Complex(std::move(complex)) {}

    bool empty() const { return size<3>() == 0; }
    const Vec3& position(Vertex v) const { return (*this)[v].position; }
    const Wall& wall(Triangle t) const { return (*this)[t].wall; }

    Corners corners(Triangle t) const {
        const auto v = vertices(t);
        return (*this)[t].reversed ? Corners{v[0], v[2], v[1]} : Corners{v[0], v[1], v[2]};
    }

    TrianglePoints points(const Corners& c) const {
        return {position(c[0]), position(c[1]), position(c[2])};
    }
    TrianglePoints points(Triangle t) const { return points(corners(t)); }

    double length(Edge e) const {
        const auto v = vertices(e);
        return distance(position(v[0]), position(v[1]));
    }

    /// Inserts a triangle that is wound as given.
    Triangle add_triangle(const Corners& c, const Wall& wall, bool flat = false) {
        const std::array<Key, 3> keys{key(c[0]), key(c[1]), key(c[2])};
        return insert(c, TriangleData{wall, is_odd_order(keys), flat});
    }

    /// Reverses a triangle's winding; the regions stay where they are in space.
    void turn(Triangle t) {
        (*this)[t] = {wall(t).turned(), !(*this)[t].reversed, (*this)[t].flat};
    }

    Box bounds() const {
        Box box;
        for (const Vertex v : all<1>()) box.add(position(v));
        return box;
    }
};

}  // namespace tomomesh
