#include "tomomesh/blocks/block.hpp"

namespace tomomesh::blocks {
namespace {

edit::Confinement confinement_of(const Block& block, double tolerance_share) {
    const bool may_move = tolerance_share > 0;
    const auto states = std::span(block.mesh.states).first(block.wall_vertices);
    edit::Confinement terms{{states.begin(), states.end()},
                            std::vector<char>(states.size()),
                            block.box,
                            may_move ? tolerance_share : edit::Guard::no_tolerance,
                            block.mesh.clearance};
    for (std::uint32_t v = 0; v < states.size(); ++v)
        terms.frozen[v] = static_cast<char>(!may_move || !block.is_free(v));
    return terms;
}

}  // namespace

BlockWalls::BlockWalls(const Block& block, double tolerance_share, const Progress& progress)
    : surface_(surface_of(block.mesh, block.wall_vertices)),
      guard_(surface_, confinement_of(block, tolerance_share), progress) {}

void BlockWalls::store(Block& block, const std::function<std::uint32_t(Vertex)>& number) const {
    FlatMesh& mesh = block.mesh;
    const std::vector<VertexState> states = guard_.final_states();
    std::vector<std::uint32_t> numbers(states.size());
    for (const Vertex v : surface_.all<1>()) {
        const std::uint32_t i = numbers[v.index()] = number(v);
        mesh.points[i] = surface_.position(v);
        mesh.states[i] = states[v.index()];
    }
    // No edit removes a foreign triangle, so the foreign triangles still have the first indices.
    mesh.triangles.resize(block.foreign_triangles);
    for (const Triangle t : surface_.all<3>()) {
        if (t.index() < block.foreign_triangles) continue;
        mesh.triangles.push_back(
            flat_triangle(surface_, t, [&](Vertex v) { return numbers[v.index()]; }));
    }
}

}  // namespace tomomesh::blocks
