#include "tomomesh/analysis/scales.hpp"

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"

namespace tomomesh::analysis {
namespace {

/// The edges of one segmentation differ by less than this factor, even if its voxels are oblong.
constexpr double other_scale = 4;

/// Of the scene's detail. TetGen takes points within 1e-8 of a region's extent for the same, so it
/// could not fill round anything much finer.
constexpr double finest_share = 1e-5;

/// So many triangles give a median to a part in a thousand. An odd stride takes both halves of
/// quads.
std::size_t stride_for(std::size_t triangles) {
    constexpr std::size_t sample_triangles = 50'000;
    return triangles / sample_triangles | 1U;
}

/// The median edge of these pieces together, as far as their own medians tell it.
double common_edge(std::vector<std::uint32_t> group, const std::vector<PieceScale>& pieces) {
    std::ranges::sort(group, {}, [&](std::uint32_t i) { return pieces[i].edge; });
    double left = 0;
    for (const std::uint32_t i : group) left += static_cast<double>(pieces[i].triangles) / 2;
    for (const std::uint32_t i : group) {
        left -= static_cast<double>(pieces[i].triangles);
        if (left <= 0) return pieces[i].edge;
    }
    return 0;
}

/// A piece is kept as closely as those that its box overlaps, such as a cell's organelles. A speck
/// lies within or just beside the box of its host.
void follow_neighbours(const std::vector<OwnScale>& wholes, std::vector<PieceScale>& pieces) {
    constexpr double speck_edges = 10;   // of the host, along the diagonal of a speck
    constexpr double speck_share = 0.1;  // of the host's extent
    std::vector<Box> boxes;
    boxes.reserve(pieces.size());
    for (const PieceScale& piece : pieces)
        boxes.push_back(wholes[piece.number].box().padded(speck_share * piece.extent));
    const BoxTree tree(boxes);
    const std::vector<PieceScale> alone = pieces;
    for (PieceScale& piece : pieces) {
        const OwnScale& own = wholes[piece.number];
        std::vector<std::uint32_t> overlapping;
        double host_detail = 0;
        tree.any(own.box(), [&](std::uint32_t i) {
            if (wholes[i].box().overlaps(own.box())) overlapping.push_back(i);
            if (wholes[i].has_shape() && piece.extent <= std::min(speck_edges * alone[i].edge,
                                                                  speck_share * alone[i].extent))
                host_detail = std::max(host_detail, alone[i].detail);
            return false;
        });
        piece.detail = std::clamp(common_edge(std::move(overlapping), alone),
                                  piece.detail / other_scale, piece.detail);
        piece.is_speck = host_detail > 0;
        if (piece.is_speck && !own.has_shape())
            piece.detail = piece.coarsest =
                std::max(piece.detail, std::min(host_detail, piece.edge));
    }
}

}  // namespace

void OwnScale::add(const TrianglePoints& triangle, std::size_t stride) {
    box_.add(bounds(triangle));
    if (triangles_++ % stride != 0) return;
    for (std::size_t k = 0; k < 3; ++k) {
        if (const double squared = squared_norm(triangle[k] - triangle[(k + 1) % 3]); squared > 0)
            squared_edges_.push_back(squared);
    }
}

double OwnScale::median_edge() {
    if (squared_edges_.empty()) return 0;
    const auto median = squared_edges_.begin() + std::ssize(squared_edges_) / 2;
    std::ranges::nth_element(squared_edges_, median);
    return std::sqrt(*median);
}

double OwnScale::detail(double scene_detail) {
    const double median = median_edge();
    if (median == 0 || median * other_scale >= scene_detail) return scene_detail;
    return std::max(std::min(median, extent() / details_per_diagonal), finest_share * scene_detail);
}

std::vector<std::uint32_t> number_vertex_pieces(const Surface& surface, std::uint32_t& count) {
    DisjointSets sets(surface.index_bound<1>());
    for (const Edge e : surface.all<2>())
        sets.join(surface.vertices(e)[0].index(), surface.vertices(e)[1].index());
    std::vector<std::uint32_t> numbers(surface.index_bound<1>());
    count = 0;
    for (const Vertex v : surface.all<1>()) {
        const std::uint32_t first = sets.find(v.index());
        numbers[v.index()] = first == v.index() ? count++ : numbers[first];
    }
    return numbers;
}

Scales measure_pieces(const Surface& surface) {
    std::uint32_t count = 0;
    Scales scales{number_vertex_pieces(surface, count), {}};
    for (const Vertex v : surface.all<1>()) {
        if (const std::uint32_t piece = scales.piece_of[v.index()]; piece == scales.pieces.size())
            scales.pieces.push_back({piece, surface.position(v)});
    }
    const auto piece_at = [&](Triangle t) { return scales.at(surface.vertices(t)[0]).number; };
    std::vector<std::size_t> sizes(count);
    std::map<BodyId, std::pair<std::size_t, OwnScale>> bodies;
    for (const Triangle t : surface.all<3>()) {
        ++sizes[piece_at(t)];
        for_each_body(surface, scales, t, [&](const BodyId& id) { ++bodies[id].first; });
    }
    std::vector<OwnScale> wholes(count);
    for (const Triangle t : surface.all<3>()) {
        const std::size_t size = sizes[piece_at(t)];
        wholes[piece_at(t)].add(surface.points(t), stride_for(size));
        for_each_body(surface, scales, t, [&](const BodyId& id) {
            auto& [triangles, body] = bodies[id];
            if (triangles < size) body.add(surface.points(t), stride_for(triangles));
        });
    }
    for (PieceScale& piece : scales.pieces) {
        piece.extent = wholes[piece.number].extent();
        piece.edge = piece.finest_edge = wholes[piece.number].median_edge();
        piece.coarsest = piece.extent / details_per_diagonal;
        piece.detail = std::min(piece.edge, piece.coarsest);
    }
    for (auto& [id, row] : bodies) {
        auto& [triangles, body] = row;
        PieceScale& piece = scales.pieces[id.first];
        piece.triangles = std::max(piece.triangles, triangles);
        const double whole = std::min(piece.edge, piece.extent / details_per_diagonal);
        const double own = body.has_shape() ? body.detail(whole) : whole;
        if (own >= whole) continue;
        piece.detail = std::min(piece.detail, own);
        piece.finest_edge = std::min(piece.finest_edge, std::max(own, body.median_edge()));
        piece.coarsest =
            std::min(piece.coarsest, std::max(own, body.extent() / details_per_diagonal));
    }
    follow_neighbours(wholes, scales.pieces);
    return scales;
}

}  // namespace tomomesh::analysis
