#pragma once

#include "tomomesh/voxels/net/net.hpp"

namespace tomomesh::voxels {

/// Projected gradient descent with momentum (Beck and Teboulle 2009) on the bending energy of a
/// net. That is the sum of the squared distances from each vertex to the mean of its stencil: all
/// neighbours within a wall, two on a curve, and none where curves meet. It works on each vertex's
/// displacement from its corner, for which single precision is plenty.
class BendingDescent {
public:
    explicit BendingDescent(const Net& net);

    /// One step, within the reach of an unconstrained vertex.
    void descend(const Net& net);

    /// Writes the positions to the net.
    void store(Net& net) const;

    /// Takes over what others have changed in the net since. Those changes gain no momentum.
    void load(const Net& net);

private:
    using Lanes = float __attribute__((vector_size(16)));

    struct Stencil {
        std::uint8_t neighbours = 0;  // bits as in NetVertex
        std::uint8_t dependents = 0;  // the neighbours whose stencil holds this vertex
        std::uint8_t borders = 0;     // a bit for each axis along which it may not move
        float step = 0;               // the longest that cannot overshoot
    };

    std::vector<Stencil> stencils_;
    std::vector<Lanes> now_;
    std::vector<Lanes> ahead_;  // where the momentum leads
    std::vector<Lanes> laplacians_;
    int passes_ = 0;
};

}  // namespace tomomesh::voxels
