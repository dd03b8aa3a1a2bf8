#pragma once

#include <vector>

#include "tomomesh/model/surface.hpp"

// One scene may hold a cell of microns and a vesicle of nanometres, so lengths are taken from each
// body and from its neighbours, and not from the scene. A piece is a connected component of the
// surface. A detail is a length h, as defined by `detail_length`.

namespace tomomesh::analysis {

/// Measures the median edge and the extent of one object or piece, triangle by triangle.
class OwnScale {
public:
    /// Only one in `stride` triangles counts for the median.
    void add(const TrianglePoints& triangle, std::size_t stride = 1);

    /// Zero if no edge has a length.
    double median_edge();
    const Box& box() const { return box_; }
    double extent() const { return box_.diagonal(); }
    std::size_t triangles() const { return triangles_; }

    /// Whether the object has enough triangles to show a shape.
    bool has_shape() const { return triangles_ > most_speck_triangles; }

    /// The object's own h if its edges are far shorter than `scene_detail`, and otherwise
    /// `scene_detail`.
    double detail(double scene_detail);

private:
    /// This many triangles are enough for the debris of a segmentation, such as one or two voxels,
    /// and for any of the regular solids.
    static constexpr std::size_t most_speck_triangles = 20;

    std::vector<double> squared_edges_;
    std::size_t triangles_ = 0;
    Box box_;
};

/// Returns the connected piece of each vertex, by the vertex's index. Pieces are numbered in the
/// order of their first vertices.
std::vector<std::uint32_t> number_vertex_pieces(const Surface& surface, std::uint32_t& count);

/// The lengths of one connected piece of a surface. A piece may hold a fine region: one that is
/// triangulated far more finely than the rest, such as a vesicle that has docked on a cell. The
/// fine region then sets the piece's lengths, where noted below.
struct PieceScale {
    std::uint32_t number = 0;
    Vec3 point{};            // its first vertex
    double extent = 0;       // the diagonal of its box
    double edge = 0;         // its median edge
    double finest_edge = 0;  // its median edge, or the shorter median edge of a fine region
    /// The largest h that still resolves the shape of the piece and of each fine region.
    double coarsest = 0;
    /// The piece's h: the lesser of `finest_edge` and `coarsest`, lowered further if the pieces
    /// that overlap its box have shorter edges.
    double detail = 0;
    std::size_t triangles = 0;  // of its largest region
    /// A speck lies near a far larger piece, its host, and is only a few of the host's edges wide.
    /// Its facets are then artefacts of its triangulation. A speck with too few triangles to show
    /// a shape also takes the host's h, up to its own median edge.
    bool is_speck = false;
};

struct Scales {
    std::vector<std::uint32_t> piece_of;  // by vertex
    std::vector<PieceScale> pieces;

    const PieceScale& at(Vertex v) const { return pieces[piece_of[v.index()]]; }
};

Scales measure_pieces(const Surface& surface);

/// A body is the walls that one region has in one piece. It is identified by the numbers of the
/// piece and of the region.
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
