#pragma once

#include "tomomesh/membranes/sampling/mid_surface.hpp"

namespace tomomesh::membranes {

/// Painted regions that lie so close together that their walls must be made together. The walls of
/// different clusters can neither touch nor cross.
struct Cluster {
    voxels::Index3 first{};  // the voxel of the whole image at which `volume` starts

    /// The labels count from 1 in the order in which they first appear, so that they stay the same
    /// when regions elsewhere come or go.
    voxels::LabelVolume volume{{}};
    std::vector<RegionId> labels{outside};  // the whole image's label for each of those

    std::vector<MidSample> samples{};  // of the membranes in and near the cluster; never empty
    Key key{};                         // of `first`, `volume` and `samples`
};

/// Precondition: there are samples.
std::vector<Cluster> find_clusters(const voxels::LabelVolume& painted, const MidSurface& mid);

}  // namespace tomomesh::membranes
