#include "tomomesh/voxels/net/net.hpp"

#include <fmt/core.h>

#include "tomomesh/base/memory.hpp"

namespace tomomesh::voxels {
namespace {

/// A body that is one voxel thick stays at least this thick, in voxels, so that tetrahedra fit
/// between its walls.
constexpr double least_thickness = 0.5;

/// A quad keeps its split if the sine of its smallest angle is above sin 30 degrees, or above this
/// share of the best split's sine. Splits are changed reluctantly, since each change alters the
/// volumes and needs another test for crossings.
constexpr double good_split_sine = 0.5;
constexpr double good_split_share = 0.8;

/// The key by which the net's vertices are sorted.
std::tuple<int, int, int> scan_order(const Index3& corner) {
    return {corner[2], corner[1], corner[0]};
}

/// The numbers of the cell's four voxels on one side, in turn about the axis.
std::array<unsigned, 4> voxel_ring(std::size_t axis, bool far) {
    const unsigned a = far ? 1U << axis : 0U;
    const unsigned b = 1U << (axis + 1) % 3;
    const unsigned c = 1U << (axis + 2) % 3;
    return {a, a | b, a | b | c, a | c};
}

/// Fills in `next` with the vertices of neighbouring cells, whether or not an edge leads there.
void link_cells(const std::vector<Cell>& cells, Net& net) {
    parallel_for(
        3,
        [&](std::size_t axis) {
            for (std::uint32_t i = 0, j = 0; i < cells.size(); ++i) {
                Index3 wanted = cells[i].at;
                ++wanted[axis];
                while (j < cells.size() && scan_order(cells[j].at) < scan_order(wanted)) ++j;
                if (j == cells.size() || cells[j].at != wanted) continue;
                net.vertices[i].next[2 * axis + 1] = j;
                net.vertices[j].next[2 * axis] = i;
            }
        },
        1);
}

void classify_edges(const Cell& cell, std::size_t index, Net& net) {
    NetVertex& vertex = net.vertices[index];
    for (std::size_t side = 0; side < 6; ++side) {
        const std::size_t axis = side / 2;
        const auto ring = voxel_ring(axis, side % 2 == 1);
        std::array<bool, 4> wall{};
        for (std::size_t n = 0; n < 4; ++n) {
            wall[n] = cell.labels[ring[n]] != cell.labels[ring[(n + 1) % 4]];
        }
        const auto walls = std::ranges::count(wall, true);
        const bool in_border =
            net.on_border(index, (axis + 1) % 3) || net.on_border(index, (axis + 2) % 3);
        const auto bit = static_cast<std::uint8_t>(1U << side);
        if (walls > 0) vertex.edges |= bit;
        if (walls > 2 || (walls == 2 && in_border && wall[0] != wall[2])) vertex.curves |= bit;
    }
}

bool encloses_thin_voxel(const Cell& low, const Cell& high, std::size_t axis) {
    return std::ranges::any_of(voxel_ring(axis, false), [&](unsigned near) {
        const unsigned far = near | 1U << axis;
        return low.labels[near] != low.labels[far] && high.labels[near] != high.labels[far];
    });
}

void add_quads_and_thin_pairs(const std::vector<Cell>& cells, Net& net) {
    const auto step = [&](std::uint32_t from, std::size_t axis) {
        return net.vertices[from].next[2 * (axis % 3) + 1];
    };
    const auto add_quads = [&](std::size_t number, std::vector<Quad>& quads) {
        const auto i = static_cast<std::uint32_t>(number);
        for (std::uint8_t axis = 0; axis < 3; ++axis) {
            const RegionId low = cells[i].labels[7U ^ 1U << axis];
            const RegionId high = cells[i].labels[7];
            if (low == high) continue;
            const std::uint32_t second = step(i, axis + 1U);
            quads.push_back(
                {{i, second, step(second, axis + 2U), step(i, axis + 2U)}, low, high, axis});
        }
    };
    net.quads = parallel_collect<Quad>(cells.size(), add_quads, Net::vertices_per_task);
    const auto add_thin_pairs = [&](std::size_t number, std::vector<ThinPair>& pairs) {
        const auto i = static_cast<std::uint32_t>(number);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::uint32_t j = step(i, axis);
            if (j != i && encloses_thin_voxel(cells[i], cells[j], axis))
                pairs.push_back({i, j, axis});
        }
    };
    net.thin_pairs =
        parallel_collect<ThinPair>(cells.size(), add_thin_pairs, Net::vertices_per_task);
}

std::array<Vec3, 4> quad_points(const Net& net, const Quad& quad) {
    const auto& c = quad.corners;
    return {net.points[c[0]], net.points[c[1]], net.points[c[2]], net.points[c[3]]};
}

/// The centre of the quad's voxel face, moved along the axis.
Vec3 on_axis(const Net& net, const Quad& quad, double shift) {
    Vec3 p = to_point(net.vertices[quad.corners[0]].corner) + Vec3{0.5, 0.5, 0.5};
    p[quad.axis] += shift - 0.5;
    return p;
}

/// The sine of the smallest angle after a split from this corner; 0 if a triangle would leave the
/// octahedron or, with an unconstrained vertex, be a sliver or fold over the other.
double split_quality(const Net& net, const Quad& quad, std::size_t from, const Grid& shape) {
    // The margin is far above the rounding error of converting from voxels to space.
    constexpr double margin = 1e-3;
    const auto p = quad_points(net, quad);
    const std::array spokes{p[from + 1] - p[from], p[from + 2] - p[from],
                            p[(from + 3) % 4] - p[from]};
    const std::array normals{cross(spokes[0], spokes[1]), cross(spokes[1], spokes[2])};
    if (std::ranges::any_of(quad.corners,
                            [&](std::uint32_t v) { return net.vertices[v].unconstrained; })) {
        constexpr double least_height = 0.1;  // over the diagonal, in voxels
        const double least = least_height * least_height * squared_norm(spokes[1]);
        if (dot(normals[0], normals[1]) < margin ||
            std::min(squared_norm(normals[0]), squared_norm(normals[1])) < least)
            return 0;
    } else {
        const Vec3 low = on_axis(net, quad, -0.5) - p[from];
        const Vec3 high = on_axis(net, quad, 0.5) - p[from];
        for (const Vec3& normal : normals) {
            if (dot(normal, low) > -margin || dot(normal, high) < margin) return 0;
        }
    }
    const Vec3 diagonal = shape.position(spokes[1]);
    return std::min(min_angle_sine({Vec3{}, shape.position(spokes[0]), diagonal}),
                    min_angle_sine({Vec3{}, diagonal, shape.position(spokes[2])}));
}

}  // namespace

Net build_net(const LabelVolume& volume) {
    double runs = 0;
    for (const auto& row : volume.rows()) runs += static_cast<double>(row.size());
    const auto check_memory = [](double vertices) {
        require_memory(vertices * Net::bytes_per_vertex,
                       fmt::format("a surface of {:.0f} vertices", vertices),
                       "Take a part with --crop or --labels, or drop specks with --min-island.");
    };
    check_memory(2 * runs);
    const std::vector<Cell> cells = volume.mixed_cells([](const Cell&) { return true; });
    check_memory(static_cast<double>(cells.size()));

    Net net;
    net.size = volume.size();
    net.vertices.resize(cells.size());
    net.points.resize(cells.size());
    parallel_for(cells.size(), [&](std::size_t i) {
        net.vertices[i].corner = cells[i].at;
        net.vertices[i].next.fill(static_cast<std::uint32_t>(i));
        net.points[i] = to_point(cells[i].at);
        classify_edges(cells[i], i, net);
    });
    link_cells(cells, net);
    add_quads_and_thin_pairs(cells, net);
    return net;
}

std::optional<std::size_t> Net::find(const Index3& corner) const {
    const auto found = std::ranges::lower_bound(
        vertices, scan_order(corner), {}, [](const NetVertex& v) { return scan_order(v.corner); });
    if (found == vertices.end() || found->corner != corner) return {};
    return found - vertices.begin();
}

void confine(Net& net) {
    const auto within_reach = [&](std::size_t i, std::size_t axis, double value) {
        const double home = net.vertices[i].corner[axis];
        const double reach =
            net.vertices[i].unconstrained ? Net::unconstrained_reach : Net::constrained_reach;
        return net.on_border(i, axis) ? home : std::clamp(value, home - reach, home + reach);
    };
    parallel_for(
        net.points.size(),
        [&](std::size_t i) {
            Vec3& p = net.points[i];
            p = {within_reach(i, 0, p.x), within_reach(i, 1, p.y), within_reach(i, 2, p.z)};
        },
        Net::vertices_per_task);
    const auto add_if_close = [&](std::size_t i, std::vector<ThinPair>& found) {
        const ThinPair& pair = net.thin_pairs[i];
        // A pair that is nearly too close is collected too, since moving a neighbouring pair apart
        // may bring it under the limit.
        if (net.points[pair.high][pair.axis] - net.points[pair.low][pair.axis] <
            1.5 * least_thickness)
            found.push_back(pair);
    };
    for (const ThinPair& pair :
         parallel_collect<ThinPair>(net.thin_pairs.size(), add_if_close, Net::vertices_per_task)) {
        double& low = net.points[pair.low][pair.axis];
        double& high = net.points[pair.high][pair.axis];
        if (high - low >= least_thickness) continue;
        low = within_reach(pair.low, pair.axis, (low + high - least_thickness) / 2);
        high = within_reach(pair.high, pair.axis, low + least_thickness);
        low = within_reach(pair.low, pair.axis, high - least_thickness);
    }
    for (const Pin& pin : net.pins) net.points[pin.vertex] = pin.point;
}

void choose_splits(Net& net, const Grid& grid, const std::vector<char>& changed) {
    const Grid shape{.steps = grid.steps};
    parallel_for(net.quads.size(), [&](std::size_t i) {
        Quad& quad = net.quads[i];
        if (!changed.empty() &&
            std::ranges::none_of(quad.corners, [&](std::uint32_t v) { return changed[v] != 0; }))
            return;
        const bool is_split =
            quad.split == QuadSplit::from_first || quad.split == QuadSplit::from_second;
        const double kept =
            is_split ? split_quality(net, quad, quad.split == QuadSplit::from_first ? 0 : 1, shape)
                     : 0;
        if (kept > good_split_sine) return;
        const double first =
            quad.split == QuadSplit::from_first ? kept : split_quality(net, quad, 0, shape);
        const double second =
            quad.split == QuadSplit::from_second ? kept : split_quality(net, quad, 1, shape);
        const double best = std::max(first, second);
        if (kept > good_split_share * best) return;
        quad.split = best == 0 ? QuadSplit::fan
                               : (first >= second ? QuadSplit::from_first : QuadSplit::from_second);
    });
}

Vec3 fan_apex(const Net& net, const Quad& quad) {
    const auto p = [&](std::size_t k) -> const Vec3& { return net.points[quad.corners[k]]; };
    if (quad.split == QuadSplit::from_first || quad.split == QuadSplit::from_second)
        return p(quad.split == QuadSplit::from_first ? 0 : 1);
    const Vec3 centre = 0.25 * (p(0) + p(1) + p(2) + p(3));
    if (quad.split == QuadSplit::undecided) return centre;
    return on_axis(net, quad, centre[quad.axis] - net.vertices[quad.corners[0]].corner[quad.axis]);
}

TriangleList triangulate(const Net& net, const Grid& grid) {
    const auto fans =
        static_cast<std::size_t>(std::ranges::count(net.quads, QuadSplit::fan, &Quad::split));
    TriangleList list;
    list.points.reserve(net.points.size() + fans);
    list.triangles.reserve(2 * (net.quads.size() + fans));
    list.walls.reserve(2 * (net.quads.size() + fans));
    list.points = net.points;
    for (const Quad& quad : net.quads) {
        Wall wall{quad.high, quad.low};
        if (net.is_cap(quad)) wall.marker = -2 * quad.axis - (quad.low == outside ? 1 : 2);
        const std::uint32_t centre =
            quad.split == QuadSplit::fan ? list.add_point(fan_apex(net, quad)) : 0;
        for_each_triangle(quad, centre, [&](const TriangleIndices& t) { list.add(t, wall); });
    }
    const auto place = [&](std::size_t i) {
        list.points[i] = grid.position(list.points[i] - Vec3{0.5, 0.5, 0.5});
    };
    parallel_for(list.points.size(), place, Net::vertices_per_task);
    const bool mirrored = grid.signed_voxel_volume() < 0;
    const auto orient = [&](std::size_t i) {
        Wall& wall = list.walls[i];
        const bool turn = wall.back == outside || (wall.front != outside && wall.front < wall.back);
        if (turn) wall = wall.turned();
        if (turn != mirrored) std::swap(list.triangles[i][1], list.triangles[i][2]);
    };
    parallel_for(list.size(), orient, Net::vertices_per_task);
    return list;
}

}  // namespace tomomesh::voxels
