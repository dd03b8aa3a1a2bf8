#pragma once

#include "tomomesh/condition/clustering/stars.hpp"

namespace tomomesh::condition {

/// A discrete Voronoi diagram of a block's vertices. Each cell is flooded from its seed along the
/// edges, over the vertices to which that seed is the nearest in space so far. A corner is always a
/// seed, and a vertex on a curve is reached along that curve only.
class VoronoiCells {
public:
    using Cell = std::uint32_t;

    /// Seeds lie about as far apart as `spacings` says, by vertex. A vertex whose spacing is zero
    /// is a cell by itself. The `anchors` are seeds too.
    VoronoiCells(const std::vector<Vec3>& points, const Stars& stars,
                 const std::vector<float>& spacings, const std::vector<std::uint32_t>& anchors);

    std::size_t size() const { return seeds_.size(); }
    std::uint32_t seed(Cell cell) const { return seeds_[cell]; }
    Cell cell_of(std::uint32_t v) const { return cells_[v]; }

    /// Makes a new cell round a vertex that is no seed. Lists it in `changed`, with those that have
    /// lost a vertex to it or now border on it; some of them more than once.
    void add_seed(std::uint32_t seed, std::vector<Cell>& changed);

private:
    /// Spreads from a vertex to wherever it is within `reach` spacings, and nearer than `squared`
    /// has it. Calls `visit(vertex, is_nearer)` for those, and for their neighbours.
    template <class Visit>
    void spread(std::uint32_t from, float reach, std::vector<float>& squared, const Visit& visit);

    void start_cell(std::uint32_t seed);

    const std::vector<Vec3>& points_;
    const Stars& stars_;
    std::vector<float> scales_;  // one over the squared spacing
    std::vector<std::uint32_t> seeds_;
    std::vector<Cell> cells_;
    std::vector<float> squared_;  // distance to the seed, in spacings
    std::vector<std::uint32_t> stack_;
};

}  // namespace tomomesh::condition
