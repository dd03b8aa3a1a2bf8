#pragma once

#include <vector>

#include "tomomesh/condition/remesh.hpp"
#include "tomomesh/condition/remeshing/gaps.hpp"

namespace tomomesh::condition {

/// The shortest edge that the options or the legend ask for, local sizes aside; infinity if none.
double finest_size_asked(const Legend& legend, const RemeshOptions& options);

/// The sizing field: the edge length wanted at each vertex. It follows the curvature of the surface
/// as it was (Dunyach et al. 2013; Cohen-Steiner and Morvan 2003), the gap across meshed regions to
/// the next wall, and the sizes in the legend. Its gradation along the edges is bounded.
class Sizing {
public:
    /// To be made before the guard's first edit. The options must outlive it.
    Sizing(const edit::Guard& guard, const Legend& legend, const RemeshOptions& options);

    double at(Vertex v) const { return sizes_[v.index()]; }
    double at(Vertex a, Vertex b) const { return (at(a) + at(b)) / 2; }

    bool has_edge_length() const { return options_.edge_length > 0; }

    /// Measures the sizes again on the present surface, at the flagged vertices.
    void update(const std::vector<char>& where);

    /// Whether the vertex's whole star is in this block, so that its size can be measured.
    bool is_known(Vertex v) const {
        return v.index() >= is_known_.size() || is_known_[v.index()] != 0;
    }

    /// Asks for smaller triangles wherever the present ones stray from the reference, as they do on
    /// bumps that the averaged curvature hides. Returns the vertices at which it did.
    std::vector<Vertex> follow_error(const std::vector<char>& active);

    /// Asks for smaller triangles all over each body whose area is too far off: see `BodyAreas`.
    /// Returns the vertices at which it did.
    std::vector<Vertex> follow_areas(const std::map<analysis::BodyId, double>& errors,
                                     const std::vector<char>& active);

    /// Asks for smaller triangles in and round the necks of the present surface: see `neck_sizes`.
    std::vector<Vertex> follow_necks(const std::vector<char>& active);

    /// To be called after each split and each collapse.
    void add(Vertex v, Vertex a, Vertex b);
    void merge(Vertex gone, Vertex kept) { limit(kept, limits_[gone.index()]); }

    /// Limits the size at a vertex, from the next update on.
    void limit(Vertex v, double size) { limits_[v.index()] = std::min(limits_[v.index()], size); }

private:
    /// The length below which detail is taken for noise. It is the input's edge length, or more if
    /// the tolerance is wide.
    double noise_scale(Vertex v) const;

    bool has_size_asked(Vertex v) const {
        return legend_has_sizes_ && from_legend(v) != from_shape(v);
    }
    double from_shape(Vertex v) const;
    double from_legend(Vertex v) const;
    void follow_curvature();
    void follow_gaps(const std::vector<char>& where);
    void grade();

    const edit::Guard& guard_;
    const Surface& surface_;
    const Legend& legend_;
    const RemeshOptions& options_;
    bool legend_has_sizes_ = false;
    bool edited_ = false;
    std::vector<char> is_known_;
    std::vector<double> shape_sizes_;  // by point of the reference, as are the next two
    std::vector<double> weights_;      // of each point in the mean of the errors
    std::vector<double> tolerances_;
    std::vector<double> sizes_;
    std::vector<double> limits_;
};

}  // namespace tomomesh::condition
