#pragma once

#include <span>
#include <vector>

#include "tomomesh/model/surface.hpp"

namespace tomomesh::condition {

/// A discrete Voronoi diagram of a surface's vertices. Each cell is flooded from its seed along the
/// edges, over the vertices to which that seed is the nearest in space so far.
class VoronoiCells {
public:
    using Cell = std::uint32_t;

    /// Each `fixed` vertex is a cell by itself, which the others cannot spread through. The
    /// other seeds lie about as far apart as `spacings` says, by vertex.
    VoronoiCells(const Surface& surface, const std::vector<char>& fixed,
                 std::vector<double> spacings);

    std::size_t size() const { return seeds_.size(); }
    Vertex seed(Cell cell) const { return seeds_[cell]; }
    Cell cell_of(Vertex v) const { return cells_[v.index()]; }

    /// For each triangle at a vertex, its other corners in the order of its winding. They are read
    /// so often that a flat copy pays.
    std::span<const std::array<Vertex, 2>> link(Vertex v) const {
        return {links_.data() + link_starts_[v.index()],
                links_.data() + link_starts_[v.index() + 1]};
    }

    /// Makes a new cell round a vertex that is no seed. Lists it in `changed`, with those that have
    /// lost a vertex to it or now border on it; some of them more than once.
    void add_seed(Vertex seed, std::vector<Cell>& changed);

private:
    /// Spreads from a vertex to wherever it is within `reach` and nearer than `squared` has it.
    /// Calls `visit(vertex, is_nearer)` for those, and for their neighbours.
    template <class Visit>
    void spread(Vertex from, double reach, std::vector<float>& squared, const Visit& visit);

    const Surface& surface_;
    std::vector<double> spacings_;
    std::vector<std::array<Vertex, 2>> links_;
    std::vector<std::uint32_t> link_starts_;
    std::vector<Vertex> seeds_;
    std::vector<Cell> cells_;
    std::vector<float> squared_;  // distance to the seed, in spacings; 0 for a fixed vertex
    std::vector<Vertex> stack_;
};

}  // namespace tomomesh::condition
