#pragma once

#include <vector>

#include "tomomesh/model/surface.hpp"

namespace tomomesh::condition {

/// The sum of n nT over the unit vertex normals near a vertex (Yu et al. 2008). One large
/// eigenvalue means flat, two a ridge, and three a corner.
struct StructureTensor {
    std::array<double, 6> terms{};  // xx, yy, zz, xy, yz, zx

    /// The eigenvalues, largest first.
    std::array<double, 3> eigenvalues() const;

    /// Scales the part of a step along each eigenvector by 1 / (1 + its eigenvalue).
    Vec3 damp(const Vec3& step) const;
};

/// The tensors of the active vertices over this many rings, by vertex index.
std::vector<StructureTensor> structure_tensors(const Surface& surface,
                                               const std::vector<char>& active, int rings);

}  // namespace tomomesh::condition
