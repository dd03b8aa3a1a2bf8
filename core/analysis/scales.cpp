#include "tomomesh/analysis/scales.hpp"

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/geometry/search/box_tree.hpp"

namespace tomomesh::analysis {
namespace {

/// The edges of one segmentation differ by less than this factor, even if its voxels are oblong.
constexpr double other_scale = 4;

/// The smallest h of an object, as a share of the scene's h. TetGen merges points that are within
/// 1e-8 of a region's extent, so it could not fill the space round anything much finer.
constexpr double finest_share = 1e-5;

/// The stride at which to sample triangles for a median. The sample is large enough to give the
/// median to a part in a thousand. The stride is odd so that both halves of quads are sampled.
std::size_t stride_for(std::size_t triangles) {
    constexpr std::size_t sample_triangles = 50'000;
    return triangles / sample_triangles | 1U;
}

/// Estimates the median edge of a group of pieces, as the median of their own medians weighted by
/// their triangle counts.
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

/// Adjusts each piece's h to its neighbours, and finds the specks. A piece's h is lowered towards
/// the median edge of the pieces that its box overlaps, so that a cell is resolved as finely as its
/// organelles. A speck must lie within or just beside the box of its host.
void follow_neighbours(const std::vector<OwnScale>& wholes, std::vector<PieceScale>& pieces) {
    constexpr double speck_edges = 10;   // a speck's diagonal is at most this many host edges,
    constexpr double speck_share = 0.1;  // and at most this share of the host's extent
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
