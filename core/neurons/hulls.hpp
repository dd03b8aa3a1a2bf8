#pragma once

#include <optional>

#include "tomomesh/model/sources/neuron.hpp"

namespace tomomesh::neurons {

struct NeuronOptions {
    std::optional<Vec3> voxel_size{};  // for a tracing in voxels; radii are scaled by x
    // One sample spacing for the whole neuron. By default, the spacing follows the local radius.
    std::optional<double> resolution{};
};

/// The convex hull of two balls of similar size, and the spacing at which to sample it.
struct Hull {
    Ball a;
    Ball b;
    double spacing = 0;

    /// The signed distance from the point to the hull's surface; negative inside.
    double distance(const Vec3& point) const;
};

struct Hulls {
    std::vector<Hull> all;
    std::size_t widened = 0;  // segments with a radius of zero, or one below the resolution
    double least_radius = 0;
    double samples = 0;  // estimated: the sum of each hull's area over its squared spacing
};

/// Cuts the neuron's segments into hulls, along each of which the radius changes little.
/// @throws InputError if no point has a radius.
Hulls hulls_of(const Neuron& neuron, const NeuronOptions& options);

}  // namespace tomomesh::neurons
