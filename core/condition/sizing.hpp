#pragma once

#include <vector>

#include "tomomesh/edit/guard.hpp"

namespace tomomesh {

/// The edge length wanted at each vertex. It follows the curvature of the surface as it was, the
/// gap across meshed regions to the next wall, and the sizes in the legend; and it is graded.
class Sizing {
public:
    /// To be made before the guard's first edit. An `edge_length` above zero takes the place of the
    /// curvature. `follow_gaps` is for surfaces that are to be filled. `scale` is that of
    /// the pieces to be edited: see `ScaleGroup`.
    Sizing(const Guard& guard, const Legend& legend, double edge_length, bool follow_gaps,
           double scale);

    double at(Vertex v) const { return sizes_[v.index()]; }
    double at(Vertex a, Vertex b) const { return (at(a) + at(b)) / 2; }

    /// Measures again on the present surface.
    void update();

    /// Asks for smaller triangles wherever the present ones stray from the reference, as they do on
    /// bumps that the averaged curvature hides. Returns at how many vertices it did.
    std::size_t follow_error();

    void add(Vertex v, Vertex between, Vertex and_other);
    void merge(Vertex gone, Vertex kept) { limit(kept, limits_[gone.index()]); }

    /// Asks for no more than this at a vertex, from the next update on.
    void limit(Vertex v, double size) { limits_[v.index()] = std::min(limits_[v.index()], size); }

private:
    double from_shape(Vertex v) const;
    double from_legend(Vertex v) const;
    void follow_gaps();
    void grade();

    const Guard& guard_;
    const Surface& surface_;
    const Legend& legend_;
    bool follow_gaps_;
    bool legend_has_sizes_ = false;
    bool edited_ = false;
    double grain_;  // what is finer counts as noise: the input's edge, or more for a wide tolerance
    double largest_;
    std::vector<double> shape_sizes_;  // by the reference's points
    std::vector<double> sizes_;
    std::vector<double> limits_;
};

}  // namespace tomomesh
