#pragma once

#include "tomomesh/voxels/net/net.hpp"
#include "tomomesh/voxels/pinches.hpp"

namespace tomomesh::voxels {

/// Labels without pinches (see pinches.hpp), and the voxels that were relabelled to remove them.
struct WidenedLabels {
    LabelVolume volume;
    std::vector<Relabelled> changes;

    /// Precondition: the box lies within the volume.
    WidenedLabels part(const VoxelBox& box) const;
};

/// A surface net, ready to be faired, whose quads separate bodies (connected components of a label)
/// instead of labels, so that each small body keeps its own volume.
struct BodyNet {
    Net net;
    std::vector<VoxelBody> bodies;
    std::vector<double> volumes;  // in voxels, as they were before the pinches were widened

    /// Replaces the body numbers on the quads by the labels of those bodies.
    void name_labels();
};

/// @throws as `build_net`.
BodyNet build_body_net(LabelVolume volume, const std::vector<Relabelled>& changes,
                       bool will_be_smoothed);

}  // namespace tomomesh::voxels
