#pragma once

#include "tomomesh/condition/remeshing/sizing.hpp"

namespace tomomesh::condition {

/// The splits and collapses of isotropic remeshing (Botsch and Kobbelt 2004), which bring the edges
/// between active vertices towards a sizing. New vertices become active. Each method throws
/// `Cancelled`, leaving the surface valid.
class Resampler {
public:
    Resampler(edit::Guard& guard, Sizing& sizing, std::vector<char>& active)
        : guard_(guard), surface_(guard.surface()), sizing_(sizing), active_(active) {}

    /// Each of these two returns the number of edits that it made.
    std::size_t split_long_edges();
    std::size_t collapse_short_edges();

    /// Bisects the edges that are far too long, which leaves the shape unchanged, until the surface
    /// has at least this many vertices or no such edge is left.
    void bisect_until(std::size_t vertices);

    /// Splits an edge in its middle. Null if the guard refuses.
    Vertex split(Edge e);

private:
    double relative_length(Vertex a, Vertex b) const {
        return distance(surface_.position(a), surface_.position(b)) / sizing_.at(a, b);
    }
    double relative_length(Edge e) const {
        return relative_length(surface_.vertices(e)[0], surface_.vertices(e)[1]);
    }
    bool is_dense_enough(Edge e) const;
    double collapsed_shape(Vertex gone, Vertex kept, bool urgent) const;
    edit::SurfaceEdit judge_collapse(Vertex a, Vertex b) const;

    edit::Guard& guard_;
    const Surface& surface_;
    Sizing& sizing_;
    std::vector<char>& active_;
};

}  // namespace tomomesh::condition
