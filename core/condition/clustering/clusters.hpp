#pragma once

#include "tomomesh/condition/clustering/voronoi_cells.hpp"

namespace tomomesh::condition {

/// What a Voronoi cell becomes: one vertex, with the triangles round it.
struct Cluster {
    using Cell = VoronoiCells::Cell;

    /// An old triangle, `source`, with one corner in this cell and the others in two different
    /// cells. `next` and `previous` are those two cells, in the order of the winding.
    struct Face {
        Cell next;
        Cell previous;
        std::uint32_t source;
    };

    Vec3 position{};
    Vec3 normal{};                               // of the fan of new triangles; only in a patch
    std::vector<Face> faces{};                   // in a patch, in their order round the vertex
    std::vector<Stars::CurveEdge> curves{};      // the edges that leave the cell; `end` is a cell
    std::uint32_t farthest = blocks::no_vertex;  // the member at which to divide the cell, if any
    double error = 0;                            // how far the members lie from the new triangles

    bool is_sound = true;      // merging its members keeps the topology
    bool is_anchored = false;  // its vertex stays where its seed is
    bool is_changed = true;    // since the cells were last traced
    bool is_unchecked = true;  // its triangles are yet to be tested for crossings and folds

    bool is_single() const { return farthest == blocks::no_vertex; }
};

/// Divides the Voronoi cells of a block until each cell can be merged into one vertex. The vertices
/// of a cell, its members, must form a contractible set that meets each neighbouring cell once (Eck
/// et al. 1995), and must lie within their allowed error of the new triangles.
class Clusters {
public:
    using Cell = VoronoiCells::Cell;

    /// `spacings` and `anchors` are as for `VoronoiCells`. `errors` gives each vertex's allowed
    /// distance from the new surface.
    Clusters(const blocks::Block& block, const std::vector<float>& spacings,
             const std::vector<float>& errors, const std::vector<std::uint32_t>& anchors);

    std::size_t size() const { return clusters_.size(); }
    Cluster& operator[](Cell cell) { return clusters_[cell]; }
    const Cluster& operator[](Cell cell) const { return clusters_[cell]; }
    const VoronoiCells& cells() const { return cells_; }
    double allowed_error(Cell cell) const { return errors_[cells_.seed(cell)]; }

    /// Finds the members and the new vertex of each cell that has changed. Returns the vertices
    /// that must become seeds, because their cells cannot be merged as they are.
    std::vector<std::uint32_t> check();

    /// Starts a cell at each seed in turn, but skips a seed that one of these new cells already
    /// holds.
    void add_seeds(const std::vector<std::uint32_t>& seeds);

private:
    template <class Visit>
    void for_each_member(Cell cell, const Visit& visit) const {
        for (auto v = cells_.seed(cell); v != blocks::no_vertex; v = next_member_[v]) visit(v);
    }
    template <class Place, class Visit>
    void over_fan(Cell cell, const Place& place, const Visit& visit) const;

    bool is_in_patch(Cell cell) const {
        return stars_.kind(cells_.seed(cell)) == edit::VertexKind::patch;
    }

    void trace(Cell cell);
    void fit_in_patch(Cell cell);
    void fit_on_curve(Cell cell);
    bool is_good_in_patch(Cell cell);
    bool is_good_on_curve(Cell cell);

    const blocks::FlatMesh& mesh_;
    const std::vector<float>& spacings_;
    const std::vector<float>& errors_;
    Stars stars_;
    VoronoiCells cells_;
    std::vector<Cluster> clusters_;
    std::vector<std::uint32_t> next_member_;
    std::vector<std::uint32_t> reached_in_;  // by vertex: the last round that traced it
    std::uint32_t round_ = 0;
    std::vector<Cell> changed_;
    /// The former members of the changed cells. A new cell may have cut them off from their seed.
    std::vector<std::uint32_t> doubtful_;
};

}  // namespace tomomesh::condition
