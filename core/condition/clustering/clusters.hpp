#pragma once

#include "tomomesh/condition/clustering/voronoi_cells.hpp"

namespace tomomesh::condition {

/// What a Voronoi cell becomes: one vertex, with the triangles round it.
struct Cluster {
    using Cell = VoronoiCells::Cell;

    /// A triangle whose corners lie in three cells, by the two others in the order of its winding.
    struct Face {
        Cell next;
        Cell previous;
        std::uint32_t source;
    };

    Vec3 position{};
    Vec3 normal{};                               // of its fan, if it lies inside a patch
    std::vector<Face> faces{};                   // inside a patch, they come in turn
    std::vector<Stars::CurveEdge> curves{};      // that leave it, by the cell at their end
    std::uint32_t farthest = blocks::no_vertex;  // where to divide it; none if its seed is alone
    double error = 0;                            // from its members to its triangles

    bool is_sound = true;      // merging its members keeps the topology
    bool is_anchored = false;  // its vertex stays where its seed is
    bool is_changed = true;    // since the cells were last traced
    bool is_unchecked = true;  // for contacts

    bool is_single() const { return farthest == blocks::no_vertex; }
};

/// Divides the Voronoi cells of a block until each can be merged into one vertex. Its members must
/// form a contractible set that meets each neighbour once (Eck et al. 1995), and must lie within
/// their allowed error of the new triangles.
class Clusters {
public:
    using Cell = VoronoiCells::Cell;

    /// `spacings` and `anchors` are as for `VoronoiCells`. `errors` are by vertex too.
    Clusters(const blocks::Block& block, const std::vector<float>& spacings,
             const std::vector<float>& errors, const std::vector<std::uint32_t>& anchors);

    std::size_t size() const { return clusters_.size(); }
    Cluster& operator[](Cell cell) { return clusters_[cell]; }
    const Cluster& operator[](Cell cell) const { return clusters_[cell]; }
    const VoronoiCells& cells() const { return cells_; }
    double allowed_error(Cell cell) const { return errors_[cells_.seed(cell)]; }

    /// Traces and places the cells that have changed, and returns where new seeds are needed.
    std::vector<std::uint32_t> check();

    /// Leaves out the seeds that the new cell of an earlier one has taken in.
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
    std::vector<std::uint32_t> doubtful_;  // members of the cells that have changed, as they were
};

}  // namespace tomomesh::condition
