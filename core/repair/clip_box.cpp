#include "tomomesh/repair/clip_box.hpp"

#include "tomomesh/model/primitives.hpp"

namespace tomomesh::repair {

namespace {

/// The box's sides are subdivided until their triangles are about this many h long. A triangle
/// across the whole scene would be a candidate in every search for crossings, and a cut through it
/// would leave a fan of slivers, which takes quadratic time to remesh.
constexpr double longest_in_details = 32;
constexpr int most_levels = 6;  // of subdivision, each of which quadruples the triangles

}  // namespace

void add_clip_polytope(const Polytope& lamella, double detail, Legend& legend, Bodies& bodies) {
    const RegionId body = bodies.add({BodyKind::box});
    TriangleList sides{lamella.corners(), {}, {}};
    for (const HalfSpace& side : lamella.sides) {
        const std::vector<std::uint32_t> ring = lamella.face(side);
        if (ring.empty()) continue;
        const MarkerId marker = legend.add(Marker{"box_" + side.name, MarkerKind::box_side});
        for (std::size_t i = 2; i < ring.size(); ++i)
            sides.add({ring[0], ring[i - 1], ring[i]}, {outside, body, marker});
    }
    Box box;
    for (const Vec3& corner : sides.points) box.add(corner);
    for (int level = 0;
         level < most_levels && box.diagonal() > std::ldexp(longest_in_details * detail, level);
         ++level)
        sides = subdivided(sides);
    bodies.list.append(sides);
}

void add_clip_box(Box box, double detail, Legend& legend, Bodies& bodies) {
    constexpr double margin = 0.05;  // of the diagonal: room for tetrahedra round the bodies
    if (box.empty()) {
        for (const TriangleIndices& t : bodies.list.triangles) {
            for (const std::uint32_t i : t) box.add(bodies.list.points[i]);
        }
        box = box.padded(margin * box.diagonal());
    }
    constexpr int least_cells = 4;  // along an edge
    int cells = least_cells;
    while (cells < 1 << most_levels && box.diagonal() > cells * longest_in_details * detail)
        cells *= 2;
    TriangleList sides = make_box(box, cells, bodies.add({BodyKind::box}));
    const std::array names{"box_xmin", "box_xmax", "box_ymin", "box_ymax", "box_zmin", "box_zmax"};
    const std::size_t per_side = sides.size() / names.size();
    for (std::size_t side = 0; side < names.size(); ++side) {
        const MarkerId marker = legend.add(Marker{names[side], MarkerKind::box_side});
        for (std::size_t i = 0; i < per_side; ++i) sides.walls[side * per_side + i].marker = marker;
    }
    bodies.list.append(sides);
}

}  // namespace tomomesh::repair
