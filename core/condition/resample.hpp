#pragma once

#include <functional>

#include "tomomesh/condition/sizing.hpp"

namespace tomomesh {

/// Brings edge lengths towards a sizing, within the active vertices. New vertices become active.
class Resampler {
public:
    Resampler(Guard& guard, Sizing& sizing, std::vector<char>& active)
        : guard_(guard), surface_(guard.surface()), sizing_(sizing), active_(active) {}

    /// Each returns the number of edits.
    std::size_t split_long_edges();
    std::size_t collapse_short_edges();

    /// If set, it is called after each sweep over the edges.
    std::function<void()> on_sweep;

    /// Splits an edge in its middle. Null if the guard refuses.
    Vertex split(Edge e);

private:
    struct Candidate;

    template <class Wanted>
    std::vector<Candidate> edges_where(const Wanted& wanted) const;
    double relative_length(Vertex a, Vertex b) const {
        return distance(surface_.position(a), surface_.position(b)) / sizing_.at(a, b);
    }
    double collapse_merit(Vertex gone, Vertex kept, bool urgent) const;
    bool merge(Vertex gone, Vertex kept);
    void collapse(Vertex a, Vertex b);

    Guard& guard_;
    const Surface& surface_;
    Sizing& sizing_;
    std::vector<char>& active_;
};

}  // namespace tomomesh
