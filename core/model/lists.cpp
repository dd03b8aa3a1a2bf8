#include "tomomesh/model/lists.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/geometry/exact/predicates.hpp"

namespace tomomesh {
namespace {

constexpr std::uint32_t unused_point = ~0U;
constexpr std::array<std::array<std::size_t, 2>, 6> tet_edges{
    {{0, 1}, {1, 2}, {0, 2}, {0, 3}, {1, 3}, {2, 3}}};

template <std::size_t K>
bool repeats_corner(const std::array<std::uint32_t, K>& corners) {
    bool repeats = false;
    for (std::size_t i = 1; i < K; ++i) {
        for (std::size_t j = 0; j < i; ++j) repeats |= corners[i] == corners[j];
    }
    return repeats;
}

enum class PointOrder { original, first_use };

/// Renumbers the corners to skip unused points, and returns each point's new number.
template <std::size_t K>
std::vector<std::uint32_t> skip_unused(std::vector<std::array<std::uint32_t, K>>& cells,
                                       std::size_t points, PointOrder order, std::uint32_t& used) {
    std::vector<std::uint32_t> number(points, unused_point);
    used = 0;
    for (const auto& cell : cells) {
        for (const std::uint32_t i : cell) {
            if (number[i] == unused_point) number[i] = used++;
        }
    }
    if (order == PointOrder::original) {
        std::uint32_t next = 0;
        for (std::uint32_t& n : number) {
            if (n != unused_point) n = next++;
        }
    }
    for (auto& cell : cells) {
        for (std::uint32_t& i : cell) i = number[i];
    }
    return number;
}

template <class Mesh>
void place_vertices(Mesh& mesh, const std::vector<std::uint32_t>& number,
                    const std::vector<Vec3>& points) {
    for (std::size_t i = 0; i < number.size(); ++i) {
        if (number[i] != unused_point)
            mesh[mesh.template at_index<1>(number[i])].position = points[i];
    }
}

/// Numbers the live simplices of level K consecutively, starting at `first`. Returns the number for
/// each index.
template <std::size_t K, class Mesh>
std::vector<std::uint32_t> number_simplices(const Mesh& mesh, std::size_t first = 0) {
    std::vector<std::uint32_t> number(mesh.template index_bound<K>(), unused_point);
    for (const auto s : mesh.template all<K>())
        number[s.index()] = static_cast<std::uint32_t>(first++);
    return number;
}

template <class Mesh>
std::vector<Vec3> list_positions(const Mesh& mesh) {
    std::vector<Vec3> points;
    points.reserve(mesh.template size<1>());
    for (const Vertex v : mesh.template all<1>()) points.push_back(mesh.position(v));
    return points;
}

/// Returns a function that gives the number of the edge node between two vertices of a second-order
/// mesh.
auto edge_node_numbers(const VolumeMesh& volume) {
    return [&volume, number = volume.edge_nodes.empty()
                                  ? std::vector<std::uint32_t>{}
                                  : number_simplices<2>(volume, volume.size<1>())](
               Vertex a, Vertex b) { return number[volume.find(std::array{a, b}).index()]; };
}

template <std::size_t K>
std::array<std::uint32_t, K> corner_numbers(const std::array<Vertex, K>& corners,
                                            const std::vector<std::uint32_t>& number) {
    std::array<std::uint32_t, K> indices{};
    for (std::size_t i = 0; i < K; ++i) indices[i] = number[corners[i].index()];
    return indices;
}

void report_dropped(std::vector<Finding>* findings, const char* kind, const char* what,
                    const std::vector<Vec3>& places) {
    if (findings == nullptr || places.empty()) return;
    findings->push_back(
        {kind, fmt::format("left out {} {}", places.size(), what), places.size(), places.front()});
}

void mark_faces(VolumeMesh& volume, const TetList& list, const std::vector<std::uint32_t>& number,
                std::vector<Finding>* dropped) {
    std::vector<Vec3> strays;
    for (std::size_t i = 0; i < list.triangles.size(); ++i) {
        TriangleIndices keys = list.triangles[i];
        for (std::uint32_t& key : keys) key = number[key];
        const bool named = !repeats_corner(keys) && std::ranges::count(keys, unused_point) == 0;
        if (const Triangle face = named ? volume.find(keys) : Triangle{}) {
            volume[face] = {list.markers[i], is_odd_order(keys)};
        } else {
            strays.push_back(list.points[list.triangles[i][0]]);
        }
    }
    report_dropped(dropped, "stray_triangle_dropped", "triangles that are no tetrahedron's face",
                   strays);
}

}  // namespace

void TriangleList::append(const TriangleList& other) {
    const auto offset = static_cast<std::uint32_t>(points.size());
    points.insert(points.end(), other.points.begin(), other.points.end());
    for (std::size_t i = 0; i < other.size(); ++i) {
        const TriangleIndices& t = other.triangles[i];
        add({t[0] + offset, t[1] + offset, t[2] + offset}, other.walls[i]);
    }
}

void TriangleList::keep(const std::vector<char>& kept) {
    std::size_t next = 0;
    for (std::size_t i = 0; i < size(); ++i) {
        if (kept[i] == 0) continue;
        triangles[next] = triangles[i];
        walls[next++] = walls[i];
    }
    triangles.resize(next);
    walls.resize(next);
}

void TriangleList::drop_unused_points() {
    std::uint32_t used = 0;
    const auto number = skip_unused(triangles, points.size(), PointOrder::first_use, used);
    const std::vector<Vec3> old = std::exchange(points, std::vector<Vec3>(used));
    for (std::size_t i = 0; i < number.size(); ++i) {
        if (number[i] != unused_point) points[number[i]] = old[i];
    }
}

Surface build_surface(const TriangleList& list, std::vector<Finding>* dropped) {
    std::vector<TriangleIndices> triangles;
    std::vector<std::uint32_t> source;
    std::vector<Vec3> degenerate;
    for (std::uint32_t i = 0; i < list.size(); ++i) {
        if (repeats_corner(list.triangles[i])) {
            degenerate.push_back(list.points[list.triangles[i][0]]);
        } else {
            triangles.push_back(list.triangles[i]);
            source.push_back(i);
        }
    }
    std::uint32_t used = 0;
    const auto number = skip_unused(triangles, list.points.size(), PointOrder::original, used);
    Surface surface(Surface::from_simplices(used, triangles));
    place_vertices(surface, number, list.points);

    const bool has_repeats = surface.size<3>() != triangles.size();
    std::vector<char> coloured(surface.index_bound<3>());
    std::vector<Vec3> repeats;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        const Triangle t = has_repeats ? surface.find(triangles[i]) : surface.at_index<3>(i);
        const Wall& wall = list.walls[source[i]];
        const Wall first = surface.wall(t);
        if (coloured[t.index()] == 0) {
            coloured[t.index()] = 1;
            surface[t] = {wall, is_odd_order(triangles[i])};
        } else if (std::minmax(wall.front, wall.back) == std::minmax(first.front, first.back)) {
            repeats.push_back(centroid(surface.points(t)));
        } else {
            const TrianglePoints p = list.points_of(source[i]);
            surface.add_triangle({surface.add_vertex({p[0]}), surface.add_vertex({p[1]}),
                                  surface.add_vertex({p[2]})},
                                 wall);
        }
    }
    report_dropped(dropped, "degenerate_dropped", "triangles with a repeated corner", degenerate);
    report_dropped(dropped, "duplicate_dropped", "duplicate triangles", repeats);
    return surface;
}

VolumeMesh build_volume(TetList list, std::vector<Finding>* dropped) {
    const std::size_t count = list.tets.size();
    std::vector<bool> is_odd(count);
    for (std::size_t i = 0; i < count; ++i) {
        is_odd[i] = is_odd_order(list.tets[i]);
        if (!repeats_corner(list.tets[i])) continue;
        throw InputError(fmt::format("tetrahedron {} repeats a corner", i + 1),
                         list.points[list.tets[i][0]]);
    }
    std::uint32_t used = 0;
    const auto number = skip_unused(list.tets, list.points.size(), PointOrder::original, used);
    const auto curved = list.tet_edge_nodes.empty() ? std::vector<TetIndices>{} : list.tets;
    VolumeMesh volume(VolumeMesh::from_simplices(used, std::move(list.tets)));
    if (volume.size<4>() != count) {
        throw InputError(
            fmt::format("{} tetrahedra are listed more than once", count - volume.size<4>()));
    }
    place_vertices(volume, number, list.points);
    parallel_for(count, [&](std::size_t i) {
        const Tet t = volume.at_index<4>(i);
        volume[t] = {list.regions[i], is_odd[i]};
        if (orientation(volume.points(t)) < 0) volume[t].reversed = !volume[t].reversed;
    });
    mark_faces(volume, list, number, dropped);

    if (!curved.empty()) volume.edge_nodes.resize(volume.index_bound<2>());
    for (std::size_t i = 0; i < curved.size(); ++i) {
        for (std::size_t k = 0; k < 6; ++k) {
            const Edge e =
                volume.find(std::array{curved[i][tet_edges[k][0]], curved[i][tet_edges[k][1]]});
            volume.edge_nodes[e.index()] = list.points[list.tet_edge_nodes[i][k]];
        }
    }
    return volume;
}

TriangleList flatten(const Surface& surface) {
    TriangleList list{list_positions(surface), {}, {}};
    const auto number = number_simplices<1>(surface);
    list.triangles.reserve(surface.size<3>());
    list.walls.reserve(surface.size<3>());
    for (const Triangle t : surface.all<3>())
        list.add(corner_numbers(surface.corners(t), number), surface.wall(t));
    return list;
}

TetList flatten(const VolumeMesh& volume) {
    TetList list;
    list.points = list_positions(volume);
    const bool second_order = !volume.edge_nodes.empty();
    if (second_order) {
        for (const Edge e : volume.all<2>()) list.points.push_back(volume.edge_nodes[e.index()]);
    }
    const auto number = number_simplices<1>(volume);
    const auto between = edge_node_numbers(volume);
    for (const Triangle t : volume.all<3>()) {
        if (volume[t].marker == unmarked) continue;
        const auto c = volume.corners(t);
        list.triangles.push_back(corner_numbers(c, number));
        list.markers.push_back(volume[t].marker);
        if (!second_order) continue;
        list.triangle_edge_nodes.push_back(
            {between(c[0], c[1]), between(c[1], c[2]), between(c[2], c[0])});
    }
    list.tets.reserve(volume.size<4>());
    list.regions.reserve(volume.size<4>());
    for (const Tet t : volume.all<4>()) {
        const TetCorners c = volume.corners(t);
        list.tets.push_back(corner_numbers(c, number));
        list.regions.push_back(volume[t].region);
        if (!second_order) continue;
        auto& nodes = list.tet_edge_nodes.emplace_back();
        for (std::size_t k = 0; k < nodes.size(); ++k)
            nodes[k] = between(c[tet_edges[k][0]], c[tet_edges[k][1]]);
    }
    return list;
}

std::vector<double> flatten(const Field& field, const Surface& surface) {
    std::vector<double> values;
    for (const Vertex v : surface.all<1>()) values.push_back(field.values[v.index()]);
    return values;
}

std::vector<double> flatten(const Field& field, const VolumeMesh& volume) {
    std::vector<double> values;
    for (const Vertex v : volume.all<1>()) values.push_back(field.values[v.index()]);
    if (volume.edge_nodes.empty()) return values;
    for (const Edge e : volume.all<2>()) {
        const auto ends = volume.vertices(e);
        values.push_back((field.values[ends[0].index()] + field.values[ends[1].index()]) / 2);
    }
    return values;
}

}  // namespace tomomesh
