#pragma once

#include "tomomesh/model/pressures.hpp"
#include "tomomesh/voxels/net/net.hpp"

namespace tomomesh::voxels {

/// Moves the walls of a net along their normals, so that each label encloses a given volume.
class VolumeKeeper {
public:
    /// The net's labels index `targets`. The target of `outside` is ignored.
    VolumeKeeper(const Net& net, std::vector<double> targets);

    /// Measures each label's volume. Returns the sum, over all labels, of the error in volume that
    /// exceeds `tolerance`, a share of the label's target.
    double measure(const Net& net, double tolerance = 0);

    /// Takes a step towards the targets from the state that was last measured. Labels whose error
    /// is within `tolerance` ask for no change. Call `confine` afterwards.
    void push(Net& net, double tolerance = 0) const;

    /// Each label's volume, as last measured.
    const std::vector<double>& volumes() const { return volumes_; }

private:
    std::vector<double> targets_;
    std::vector<double> volumes_;
    // The area between each pair of labels, without caps. A wall moves by the difference in
    // pressure across it.
    Compliances areas_;
    std::vector<float> shares_;  // 1 / the number of quads at each vertex, without caps
    std::vector<double> cones_;  // the volume between each quad and the origin
};

}  // namespace tomomesh::voxels
