#pragma once

#include "tomomesh/extract/net.hpp"

namespace tomomesh {

/// Moves the walls of a net along their normals, so that each label encloses a given volume.
class VolumeKeeper {
public:
    /// The net's labels index `targets`. The target of `outside` is ignored.
    VolumeKeeper(const Net& net, std::vector<double> targets);

    /// Measures the net, and returns the largest relative error of a volume.
    double measure(const Net& net);

    /// For each vertex, a step towards the targets from the state that was last measured.
    const std::vector<Vec3>& steps(const Net& net);

    /// Each label's volume, as last measured.
    const std::vector<double>& volumes() const { return volumes_; }
    const std::vector<double>& targets() const { return targets_; }

private:
    /// The wall between a label and one other, without caps.
    struct Contact {
        std::size_t other = 0;
        double area = 0;
    };

    void solve_pressures();

    std::vector<double> targets_;
    std::vector<double> volumes_;
    std::vector<double> pressures_;  // a wall moves by the difference between its two sides
    std::vector<std::vector<Contact>> contacts_;
    std::vector<double> shares_;  // one over the number of walls at each vertex
    std::vector<Vec3> normals_;   // of each quad, as long as its area
    std::vector<Vec3> steps_;
};

}  // namespace tomomesh
