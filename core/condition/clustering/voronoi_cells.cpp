#include "tomomesh/condition/clustering/voronoi_cells.hpp"

namespace tomomesh::condition {
namespace {

constexpr VoronoiCells::Cell no_cell = ~0U;
constexpr float unreached = std::numeric_limits<float>::infinity();

/// Where possible, a seed lies this many spacings from the vertices whose spacing is zero. Those
/// keep their short edges, with which a nearer seed would make slivers.
constexpr float seed_clearance = 0.5;

}  // namespace

template <class Visit>
void VoronoiCells::spread(std::uint32_t from, float reach, std::vector<float>& squared,
                          const Visit& visit) {
    const Vec3 centre = points_[from];
    squared[from] = 0;
    visit(from, true);
    const auto step_to = [&](std::uint32_t w, bool may_enter) {
        const float away = scales_[w] * static_cast<float>(squared_norm(points_[w] - centre));
        const bool nearer = may_enter && away < squared[w] && away <= reach * reach;
        visit(w, nearer);
        if (!nearer) return;
        squared[w] = away;
        stack_.push_back(w);
    };
    stack_.assign(1, from);
    while (!stack_.empty()) {
        const std::uint32_t v = stack_.back();
        stack_.pop_back();
        for (const Stars::Link& link : stars_.links(v))
            step_to(link.next, stars_.kind(link.next) == edit::VertexKind::patch);
        for (const Stars::CurveEdge& edge : stars_.curves(v))
            step_to(edge.end, stars_.kind(edge.end) == edit::VertexKind::curve);
    }
}

VoronoiCells::VoronoiCells(const std::vector<Vec3>& points, const Stars& stars,
                           const std::vector<float>& spacings,
                           const std::vector<std::uint32_t>& anchors)
    : points_(points),
      stars_(stars),
      scales_(points.size()),
      cells_(points.size(), no_cell),
      squared_(points.size(), unreached) {
    for (std::uint32_t v = 0; v < points.size(); ++v) {
        if (spacings[v] > 0) {
            scales_[v] = 1 / spacings[v] / spacings[v];
            continue;
        }
        cells_[v] = static_cast<Cell>(seeds_.size());
        squared_[v] = 0;
        seeds_.push_back(v);
    }
    std::vector<float> from_staying = squared_;
    for (const std::uint32_t v : seeds_) spread(v, seed_clearance, from_staying, [](auto, bool) {});
    for (const std::uint32_t v : anchors) {
        if (squared_[v] > 0) start_cell(v);
    }
    for (const edit::VertexKind kind :
         {edit::VertexKind::corner, edit::VertexKind::curve, edit::VertexKind::patch}) {
        for (const bool needs_clearance : {true, false}) {
            for (std::uint32_t v = 0; v < points.size(); ++v) {
                if (cells_[v] != no_cell || stars.kind(v) != kind) continue;
                if (!needs_clearance || from_staying[v] == unreached) start_cell(v);
            }
        }
    }
}

void VoronoiCells::start_cell(std::uint32_t seed) {
    const auto cell = static_cast<Cell>(seeds_.size());
    seeds_.push_back(seed);
    spread(seed, 1, squared_, [&](std::uint32_t w, bool nearer) {
        if (nearer) cells_[w] = cell;
    });
}

void VoronoiCells::add_seed(std::uint32_t seed, std::vector<Cell>& changed) {
    const auto cell = static_cast<Cell>(seeds_.size());
    seeds_.push_back(seed);
    changed.push_back(cell);
    spread(seed, 1, squared_, [&](std::uint32_t w, bool nearer) {
        if (cell_of(w) != cell && cell_of(w) != changed.back()) changed.push_back(cell_of(w));
        if (nearer) cells_[w] = cell;
    });
}

}  // namespace tomomesh::condition
