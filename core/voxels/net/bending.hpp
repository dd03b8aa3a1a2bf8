#pragma once

#include "tomomesh/voxels/net/net.hpp"

namespace tomomesh::voxels {

/// Projected gradient descent with momentum (Beck and Teboulle 2009) on the bending energy of a
/// net. The energy is the sum of the squared distances from each vertex to the mean of its stencil.
/// The stencil is all neighbours for a vertex within a wall, the two neighbours along the curve for
/// a vertex on a curve, and empty where curves meet. The unknowns are the vertices' displacements
/// from their voxel corners, for which single precision is plenty.
class BendingDescent {
public:
    explicit BendingDescent(const Net& net);

    /// Takes one step, keeping each vertex within `Net::unconstrained_reach` of its corner.
    void descend(const Net& net);

    /// Writes the positions to the net.
    void store(Net& net) const;

    /// Reads back the positions, which other code may have changed since `store`. Those changes add
    /// no momentum.
    void load(const Net& net);

private:
    using Lanes = float __attribute__((vector_size(16)));

    struct Stencil {
        std::uint8_t neighbours = 0;  // bits as in NetVertex
        std::uint8_t dependents = 0;  // the neighbours whose stencil holds this vertex
        std::uint8_t borders = 0;     // a bit for each axis along which the vertex is fixed
        float step = 0;               // the longest step that cannot overshoot
    };

    std::vector<Stencil> stencils_;
    std::vector<Lanes> now_;
    std::vector<Lanes> ahead_;  // where the momentum leads
    std::vector<Lanes> laplacians_;
    int passes_ = 0;
};

}  // namespace tomomesh::voxels
