#include "tomomesh/blocks/flat_mesh.hpp"

#include <unordered_set>

#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/walls.hpp"

namespace tomomesh::blocks {
namespace {

constexpr std::size_t elements_per_task = 16384;  // each takes next to no time

template <class T>
void move_to_numbers(std::vector<T>& values, const std::vector<std::uint32_t>& numbers,
                     std::size_t count) {
    std::vector<T> moved(count);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (numbers[i] != no_vertex) moved[numbers[i]] = values[i];
    }
    values = std::move(moved);
}

/// Returns for each vertex 1 if a triangle uses it, 2 if only tetrahedra use it, and 0 if it is
/// unused.
std::vector<char> find_uses(const FlatMesh& mesh) {
    std::vector<char> uses(mesh.points.size());
    for (const TetIndices& tet : mesh.tets) {
        for (const std::uint32_t v : tet) uses[v] = 2;
    }
    for (const FlatTriangle& triangle : mesh.triangles) {
        for (const std::uint32_t v : triangle.corners) uses[v] = 1;
    }
    return uses;
}

}  // namespace

void FlatMesh::renumber_vertices(const std::vector<std::uint32_t>& numbers) {
    const auto count =
        numbers.size() - static_cast<std::size_t>(std::ranges::count(numbers, no_vertex));
    parallel_invoke([&] { move_to_numbers(points, numbers, count); },
                    [&] { move_to_numbers(states, numbers, count); });
    const auto renumber = [&](auto& corners) {
        for (std::uint32_t& v : corners) v = numbers[v];
    };
    parallel_for(
        triangles.size(), [&](std::size_t i) { renumber(triangles[i].corners); },
        elements_per_task);
    parallel_for(tets.size(), [&](std::size_t i) { renumber(tets[i]); }, elements_per_task);
}

void FlatMesh::drop_unused_vertices() {
    const std::vector<char> uses = find_uses(*this);
    std::vector<std::uint32_t> numbers(uses.size());
    std::uint32_t next = 0;
    for (std::size_t i = 0; i < uses.size(); ++i) numbers[i] = uses[i] != 0 ? next++ : no_vertex;
    if (next < uses.size()) renumber_vertices(numbers);
}

FlatMesh flat_mesh_of(TriangleList list) {
    FlatMesh mesh;
    mesh.points = std::move(list.points);
    mesh.triangles.reserve(list.size());
    for (std::size_t i = 0; i < list.size(); ++i)
        mesh.triangles.push_back({list.triangles[i], list.walls[i]});
    list = {};
    mesh.states.resize(mesh.points.size());
    return mesh;
}

FlatMesh flat_mesh_of(const Surface& surface, const std::vector<VertexState>& states) {
    FlatMesh mesh;
    std::vector<std::uint32_t> numbers(surface.index_bound<1>());
    for (const Vertex v : surface.all<1>())
        numbers[v.index()] = mesh.add_vertex(surface.position(v), states[v.index()]);
    mesh.triangles.reserve(surface.size<3>());
    for (const Triangle t : surface.all<3>())
        mesh.triangles.push_back(
            flat_triangle(surface, t, [&](Vertex v) { return numbers[v.index()]; }));
    return mesh;
}

std::vector<VertexState> find_states(Surface& surface, const analysis::Scales& scales,
                                     const edit::Tolerance& tolerance) {
    const std::vector<edit::VertexKind> kinds = edit::mark_features(surface, scales);
    std::vector<VertexState> by_piece(scales.pieces.size());
    for (const analysis::PieceScale& piece : scales.pieces) {
        if (tolerance) by_piece[piece.number].tolerance = edit::at_most(tolerance(piece));
        by_piece[piece.number].edge = static_cast<float>(piece.finest_edge);
    }
    std::vector<VertexState> states(kinds.size());
    for (const Vertex v : surface.all<1>()) {
        states[v.index()] = by_piece[scales.piece_of[v.index()]];
        states[v.index()].is_corner = kinds[v.index()] == edit::VertexKind::corner;
    }
    return states;
}

FlatMesh flat_mesh_of(const Tetrahedra& volume, const edit::Tolerance& tolerance) {
    Surface walls = walls_of(*volume);
    const auto states = find_states(walls, analysis::measure_pieces(walls), tolerance);
    FlatMesh mesh;
    std::vector<std::uint32_t> numbers(volume->index_bound<1>());
    for (const Vertex v : volume->all<1>()) {
        const Vertex on_wall = walls.find(std::array{volume->key(v)});
        numbers[v.index()] =
            mesh.add_vertex(volume->position(v), on_wall ? states[on_wall.index()] : VertexState{});
    }
    const auto number = [&](Vertex v) {
        return numbers[volume->find(std::array{walls.key(v)}).index()];
    };
    for (const Triangle t : walls.all<3>())
        mesh.triangles.push_back(flat_triangle(walls, t, number));
    const auto list = volume.list();
    mesh.tets = list->tets;
    mesh.regions = list->regions;
    return mesh;
}

Surface surface_of(const FlatMesh& mesh, std::size_t vertices) {
    std::vector<TriangleIndices> names;
    names.reserve(mesh.triangles.size());
    for (const FlatTriangle& triangle : mesh.triangles) names.push_back(triangle.corners);
    Surface surface(Surface::from_simplices(vertices, std::move(names)));
    for (std::size_t i = 0; i < vertices; ++i)
        surface[surface.at_index<1>(i)].position = mesh.points[i];
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const FlatTriangle& triangle = mesh.triangles[i];
        const TriangleIndices& c = triangle.corners;
        surface[surface.at_index<3>(i)] = {triangle.wall, is_odd_order(c), triangle.is_flat};
        for (std::size_t k = 0; k < 3; ++k) {
            if ((triangle.creases >> k & 1) != 0)
                surface[surface.find(std::array{c[(k + 1) % 3], c[(k + 2) % 3]})].crease = true;
        }
    }
    return surface;
}

std::pair<Tetrahedra, Surface> finish(FlatMesh mesh) {
    std::unordered_set<RegionId> filled;
    for (std::size_t i = 0; i < mesh.regions.size(); ++i) {
        if (i == 0 || mesh.regions[i] != mesh.regions[i - 1]) filled.insert(mesh.regions[i]);
    }
    for (FlatTriangle& triangle : mesh.triangles) {
        for (RegionId* side : {&triangle.wall.front, &triangle.wall.back}) {
            if (!filled.contains(*side)) *side = outside;
        }
        triangle.creases = 0;
    }
    std::erase_if(mesh.triangles, [](const FlatTriangle& triangle) {
        return triangle.wall.front == outside && triangle.wall.back == outside;
    });
    // The vertices of the walls come first, so that both complexes can have the same keys.
    const std::vector<char> uses = find_uses(mesh);
    const auto on_walls = static_cast<std::uint32_t>(std::ranges::count(uses, 1));
    std::array<std::uint32_t, 2> next{0, on_walls};
    std::vector<std::uint32_t> numbers(uses.size());
    for (std::size_t i = 0; i < uses.size(); ++i)
        numbers[i] = uses[i] == 0 ? no_vertex : next[uses[i] == 1 ? 0 : 1]++;
    mesh.renumber_vertices(numbers);
    mesh.states = {};

    Surface walls = surface_of(mesh, on_walls);
    TetList list;
    list.points = std::move(mesh.points);
    list.tets = std::move(mesh.tets);
    list.regions = std::move(mesh.regions);
    list.triangles.reserve(mesh.triangles.size());
    list.markers.reserve(mesh.triangles.size());
    for (const FlatTriangle& triangle : mesh.triangles) {
        list.triangles.push_back(triangle.corners);
        list.markers.push_back(triangle.wall.marker);
    }
    return {Tetrahedra(std::move(list)), std::move(walls)};
}

}  // namespace tomomesh::blocks
