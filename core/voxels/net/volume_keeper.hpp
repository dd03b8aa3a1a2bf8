#pragma once

#include "tomomesh/model/pressures.hpp"
#include "tomomesh/voxels/net/net.hpp"

namespace tomomesh::voxels {

/// Moves the walls of a net along their normals, so that each label encloses a given volume.
class VolumeKeeper {
public:
    /// The net's labels index `targets`. The target of `outside` is ignored.
    VolumeKeeper(const Net& net, std::vector<double> targets);

    /// Measures the net. Returns the volume by which the labels are further than this share from
    /// their targets, in all.
    double measure(const Net& net, double tolerance = 0);

    /// Takes a step towards the targets from the state that was last measured. With a tolerance,
    /// only the walls of the labels that are further off move. `confine` must follow.
    void push(Net& net, double tolerance = 0) const;

    /// Each label's volume, as last measured.
    const std::vector<double>& volumes() const { return volumes_; }

private:
    std::vector<double> targets_;
    std::vector<double> volumes_;
    Compliances areas_;  // without caps; a wall moves by the difference in pressure across it
    std::vector<float> shares_;  // one over the number of walls at each vertex
    std::vector<double> cones_;  // the volume between each quad and the origin
};

}  // namespace tomomesh::voxels
