#pragma once

#include "tomomesh/condition/clustering/stars.hpp"

namespace tomomesh::condition {

/// A discrete Voronoi diagram of a block's vertices. Each cell is flooded from its seed along the
/// edges, and takes the vertices that are nearer in space to this seed than to any earlier one. A
/// corner is always a seed, and a vertex on a curve is reached only along that curve.
class VoronoiCells {
public:
    using Cell = std::uint32_t;

    /// `spacings` gives, at each vertex, about how far apart the seeds should lie. A vertex whose
    /// spacing is zero is a cell by itself. The `anchors` are always seeds.
    VoronoiCells(const std::vector<Vec3>& points, const Stars& stars,
                 const std::vector<float>& spacings, const std::vector<std::uint32_t>& anchors);

    std::size_t size() const { return seeds_.size(); }
    std::uint32_t seed(Cell cell) const { return seeds_[cell]; }
    Cell cell_of(std::uint32_t v) const { return cells_[v]; }

    /// Makes a new cell round a vertex that is not yet a seed. Appends to `changed` the new cell,
    /// the cells that lost vertices to it, and the cells that border on it. A cell may be listed
    /// twice.
    void add_seed(std::uint32_t seed, std::vector<Cell>& changed);

private:
    /// Floods from a vertex over the vertices that are within `reach` spacings of it and nearer
    /// than their entry in `squared`, which is then lowered. Calls `visit(vertex, true)` for each
    /// flooded vertex, and `visit(vertex, false)` for each neighbour that a step does not enter.
    template <class Visit>
    void spread(std::uint32_t from, float reach, std::vector<float>& squared, const Visit& visit);

    void start_cell(std::uint32_t seed);

    const std::vector<Vec3>& points_;
    const Stars& stars_;
    std::vector<float> scales_;  // one over the squared spacing
    std::vector<std::uint32_t> seeds_;
    std::vector<Cell> cells_;
    std::vector<float> squared_;  // each vertex's squared distance to its seed, in spacings
    std::vector<std::uint32_t> stack_;
};

}  // namespace tomomesh::condition
