#pragma once

#include "tomomesh/model/surface.hpp"

namespace tomomesh::analysis {

/// The integral of the curvature tensor over part of a surface (Cohen-Steiner and Morvan 2003), and
/// the area of that part. Convex and concave edges cancel in the sum, so voxel steps average out.
struct CurvatureTensor {
    std::array<double, 7> terms{};  // xx, yy, zz, xy, yz, zx, area

    double area() const { return terms[6]; }

    void add(const CurvatureTensor& other, double weight) {
        for (std::size_t i = 0; i < terms.size(); ++i) terms[i] += weight * other.terms[i];
    }

    /// The root of the sum of the squared principal curvatures.
    double curvature() const;

    /// The principal curvatures of a part with this normal, the larger first.
    /// Precondition: the part's area is not zero.
    std::array<double, 2> principal(const Vec3& normal) const;
};

/// The curvature tensor of an edge, with a third of the area of each triangle at the edge. If
/// `bends` is false, the edge counts as flat and adds only area.
/// Precondition: an edge that bends has two triangles, wound the same way.
CurvatureTensor edge_curvature_tensor(const Surface& surface, Edge e, bool bends);

}  // namespace tomomesh::analysis
