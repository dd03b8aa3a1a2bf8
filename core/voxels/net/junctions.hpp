#pragma once

#include "tomomesh/voxels/net/net.hpp"

namespace tomomesh::voxels {

/// Keeps smoothing from shrinking the curves on which walls meet, and from closing the wedges
/// between those walls to a knife edge. No later step could mend either.
class Junctions {
public:
    explicit Junctions(const Net& net);

    /// Lengthens short junction edges and opens narrow wedges. Call `confine` afterwards.
    void open(Net& net) const;

private:
    using Ends = std::array<std::uint32_t, 2>;

    /// Two quads that share a junction edge, and met at a right angle before smoothing. Each quad
    /// is given by its side opposite that edge. `second` follows `first` in a right-handed turn
    /// about the edge.
    struct Wedge {
        Ends edge;
        Ends first;
        Ends second;
    };

    std::vector<Ends> edges_;
    std::vector<Wedge> wedges_;
};

}  // namespace tomomesh::voxels
