#pragma once

#include <optional>

#include "tomomesh/model/sources/neuron.hpp"

namespace tomomesh::neurons {

struct NeuronOptions {
    std::optional<Vec3> voxel_size{};    // scales a tracing that is in voxels; radii go with x
    std::optional<double> resolution{};  // between all samples; by default they follow the radius
};

/// The convex hull of two balls of about one size, and how finely it is to be sampled.
struct Hull {
    Ball a;
    Ball b;
    double spacing = 0;

    /// Negative inside.
    double distance(const Vec3& point) const;
};

struct Hulls {
    std::vector<Hull> all;
    std::size_t widened = 0;  // segments with a radius of zero, or one below the resolution
    double least_radius = 0;
    double samples = 0;  // squares of the spacing, over all their walls
};

/// The neuron's segments, in pieces whose radius changes little.
/// @throws InputError if no point has a radius.
Hulls hulls_of(const Neuron& neuron, const NeuronOptions& options);

}  // namespace tomomesh::neurons
