#include "tomomesh/membranes/lamella.hpp"

namespace tomomesh::membranes {
namespace {

/// A lamella is milled at up to 25 degrees to the grid; a much steeper slab fits something else.
constexpr double steepest_lamella = radians(40);

std::array<Vec3, 3> image_edges(const Grid& grid) {
    std::array<Vec3, 3> edges = grid.steps;
    for (std::size_t axis = 0; axis < 3; ++axis)
        edges[axis] = static_cast<double>(grid.size[axis]) * edges[axis];
    return edges;
}

Vec3 likely_beam(const Grid& grid) {
    const std::array<Vec3, 3> edges = image_edges(grid);
    for (std::size_t axis = 0; axis < 2; ++axis) {
        if (2 * norm(edges[axis]) < std::min(norm(edges[1 - axis]), norm(edges[2])))
            return edges[axis];
    }
    return edges[2];
}

}  // namespace

Polytope sides_of(const Grid& grid) {
    return parallelepiped(grid.position({-0.5, -0.5, -0.5}), image_edges(grid));
}

Polytope fit_lamella(const std::vector<Vec3>& points, const Grid& grid,
                     const std::optional<Vec3>& beam) {
    const Vec3 across = normalized(beam.value_or(likely_beam(grid)));
    const double voxel = norm(std::ranges::max(
        grid.steps, {}, [&](const Vec3& step) { return std::abs(dot(normalized(step), across)); }));
    Polytope lamella = sides_of(grid);
    const std::vector<Vec3> corners = lamella.corners();
    for (const HalfSpace& face : thinnest_slab(points, across, steepest_lamella)) {
        // A face that cuts less than two voxels off the image would leave a sliver.
        if (std::ranges::any_of(
                corners, [&](const Vec3& corner) { return face.excess(corner) > 2 * voxel; }))
            lamella.sides.push_back(face);
    }
    return lamella;
}

}  // namespace tomomesh::membranes
