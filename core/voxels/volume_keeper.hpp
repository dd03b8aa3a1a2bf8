#pragma once

#include "tomomesh/voxels/net.hpp"

namespace tomomesh {

/// Moves the walls of a net along their normals, so that each label encloses a given volume.
class VolumeKeeper {
public:
    /// The net's labels index `targets`. The target of `outside` is ignored.
    VolumeKeeper(const Net& net, std::vector<double> targets);

    /// Measures the net, and returns whether every volume is within 0.1% of its target.
    bool measure(const Net& net);

    /// For each vertex, a step towards the targets from the state that was last measured.
    const std::vector<Vec3>& steps(const Net& net);

    /// Each label's volume, as last measured.
    const std::vector<double>& volumes() const { return volumes_; }

private:
    /// The wall between a label and one other, without caps.
    struct Contact {
        std::size_t other = 0;
        double area = 0;
    };

    struct Face {
        Vec3 normal;
        double cone = 0;  // the volume between the quad and the origin
    };

    void solve_pressures();

    std::vector<double> targets_;
    std::vector<double> volumes_;
    std::vector<double> pressures_;  // a wall moves by the difference between its two sides
    std::vector<std::vector<Contact>> contacts_;
    std::vector<double> shares_;  // one over the number of walls at each vertex
    std::vector<Face> faces_;
    std::vector<Vec3> steps_;
};

}  // namespace tomomesh
