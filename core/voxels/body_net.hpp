#pragma once

#include "tomomesh/voxels/net/net.hpp"
#include "tomomesh/voxels/pinches.hpp"

namespace tomomesh::voxels {

/// Labels without pinches, and the voxels that were changed to make them so.
struct WidenedLabels {
    LabelVolume volume;
    std::vector<Relabelled> changes;

    /// Precondition: the box lies within the volume.
    WidenedLabels part(const VoxelBox& box) const;
};

/// A net between the bodies of an image and not its labels, so that each small piece keeps its own
/// volume. It is ready to be faired.
struct BodyNet {
    Net net;
    std::vector<VoxelBody> bodies;
    std::vector<double> volumes;  // in voxels, as they were before the pinches were widened

    /// Gives the quads their bodies' labels.
    void name_labels();
};

/// @throws as `build_net`.
BodyNet build_body_net(LabelVolume volume, const std::vector<Relabelled>& changes,
                       bool will_be_smoothed);

}  // namespace tomomesh::voxels
