#pragma once

#include <vector>

#include "tomomesh/model/surface.hpp"

// One scene may hold a cell of microns and a vesicle of nanometres, so lengths are taken from each
// body and from its neighbours, and not from the scene.

namespace tomomesh::analysis {

/// Measures one object or piece.
class OwnScale {
public:
    /// Only one in `stride` triangles counts for the median.
    void add(const TrianglePoints& triangle, std::size_t stride = 1);

    /// Zero if no edge has a length.
    double median_edge();
    const Box& box() const { return box_; }
    double extent() const { return box_.diagonal(); }
    std::size_t triangles() const { return triangles_; }

    /// Whether it has the triangles to show a shape.
    bool has_shape() const { return triangles_ > most_speck_triangles; }

    /// Its own `detail_length` if it is drawn far more finely than the scene, else the scene's.
    double detail(double scene_detail);

private:
    /// What segmentations leave behind, such as one or two voxels, and the regular solids.
    static constexpr std::size_t most_speck_triangles = 20;

    std::vector<double> squared_edges_;
    std::size_t triangles_ = 0;
    Box box_;
};

/// Each vertex's connected piece, by its index. They are numbered in the order of their first
/// vertices.
std::vector<std::uint32_t> number_vertex_pieces(const Surface& surface, std::uint32_t& count);

/// The lengths of one connected piece of a surface. A piece is as fine as any region in it that is
/// drawn far more finely than the rest, such as a vesicle that has docked on a cell.
struct PieceScale {
    std::uint32_t number = 0;
    Vec3 point{};               // its first vertex
    double extent = 0;          // the diagonal of its box
    double edge = 0;            // the median
    double finest_edge = 0;     // the same, or that of such a region
    double coarsest = 0;        // the longest detail that leaves it, and such a region, a shape
    double detail = 0;          // the lesser of these two, or of the edges in and round it
    std::size_t triangles = 0;  // of its largest region

    /// It lies by a far larger piece, and is only a few of that one's edges wide. Its facets then
    /// come from how it was drawn, and one that has no shape takes that piece's detail too.
    bool is_speck = false;
};

struct Scales {
    std::vector<std::uint32_t> piece_of;  // by vertex
    std::vector<PieceScale> pieces;

    const PieceScale& at(Vertex v) const { return pieces[piece_of[v.index()]]; }
};

Scales measure_pieces(const Surface& surface);

/// The walls that one region has in one piece, by their numbers.
using BodyId = std::pair<std::uint32_t, RegionId>;

/// Calls `visit(body)` for the one or two bodies that a triangle belongs to.
template <class Visit>
void for_each_body(const Surface& surface, const Scales& scales, Triangle t, const Visit& visit) {
    const std::uint32_t piece = scales.piece_of[surface.vertices(t)[0].index()];
    const Wall& wall = surface.wall(t);
    if (wall.back != outside || wall.front == outside) visit(BodyId{piece, wall.back});
    if (wall.front != outside && wall.front != wall.back) visit(BodyId{piece, wall.front});
}

}  // namespace tomomesh::analysis
