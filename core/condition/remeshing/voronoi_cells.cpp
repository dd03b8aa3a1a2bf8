#include "tomomesh/condition/remeshing/voronoi_cells.hpp"

#include <numeric>

namespace tomomesh::condition {
namespace {

constexpr VoronoiCells::Cell no_cell = ~0U;
constexpr float unreached = std::numeric_limits<float>::infinity();

/// In spacings. A seed closer than this to a curve would make slivers with its short edges.
constexpr double curve_clearance = 0.5;

}  // namespace

template <class Visit>
void VoronoiCells::spread(Vertex from, double reach, std::vector<float>& squared,
                          const Visit& visit) {
    const Vec3& centre = surface_.position(from);
    const double scale = 1 / (spacings_[from.index()] * spacings_[from.index()]);
    squared[from.index()] = 0;
    visit(from, true);
    for (stack_.assign(1, from); !stack_.empty();) {
        const Vertex v = stack_.back();
        stack_.pop_back();
        for (const auto& [w, next] : link(v)) {
            const auto away =
                static_cast<float>(scale * squared_norm(surface_.position(w) - centre));
            const bool nearer = away < squared[w.index()] && away <= reach * reach;
            visit(w, nearer);
            if (!nearer) continue;
            squared[w.index()] = away;
            stack_.push_back(w);
        }
    }
}

VoronoiCells::VoronoiCells(const Surface& surface, const std::vector<char>& fixed,
                           std::vector<double> spacings)
    : surface_(surface),
      spacings_(std::move(spacings)),
      links_(3 * surface.size<3>()),
      link_starts_(surface.index_bound<1>() + 1),
      cells_(surface.index_bound<1>(), no_cell),
      squared_(cells_.size(), unreached) {
    for (const Triangle t : surface.all<3>()) {
        for (const Vertex v : surface.vertices(t)) ++link_starts_[v.index()];
    }
    std::partial_sum(link_starts_.begin(), link_starts_.end(), link_starts_.begin());
    for (const Triangle t : surface.all<3>()) {
        const Corners c = surface.corners(t);
        for (std::size_t k = 0; k < 3; ++k)
            links_[--link_starts_[c[k].index()]] = {c[(k + 1) % 3], c[(k + 2) % 3]};
    }
    for (const Vertex v : surface.all<1>()) {
        if (fixed[v.index()] == 0) continue;
        cells_[v.index()] = static_cast<Cell>(seeds_.size());
        squared_[v.index()] = 0;
        seeds_.push_back(v);
    }
    std::vector<float> from_curve = squared_;
    for (const Vertex v : seeds_) {
        if (spacings_[v.index()] > 0) spread(v, curve_clearance, from_curve, [](Vertex, bool) {});
    }
    for (const bool by_curves : {false, true}) {
        for (const Vertex v : surface.all<1>()) {
            if (cells_[v.index()] != no_cell || (!by_curves && from_curve[v.index()] < unreached))
                continue;
            const auto cell = static_cast<Cell>(seeds_.size());
            seeds_.push_back(v);
            spread(v, 1, squared_, [&](Vertex w, bool nearer) {
                if (nearer) cells_[w.index()] = cell;
            });
        }
    }
}

void VoronoiCells::add_seed(Vertex seed, std::vector<Cell>& changed) {
    const auto cell = static_cast<Cell>(seeds_.size());
    seeds_.push_back(seed);
    changed.push_back(cell);
    spread(seed, 1, squared_, [&](Vertex w, bool nearer) {
        if (cell_of(w) != cell && cell_of(w) != changed.back()) changed.push_back(cell_of(w));
        if (nearer) cells_[w.index()] = cell;
    });
}

}  // namespace tomomesh::condition
