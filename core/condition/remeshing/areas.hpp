#pragma once

#include "tomomesh/analysis/scales.hpp"

namespace tomomesh::condition {

/// Every wrinkle of a body of more triangles would give a mesh too large to solve on. Its piece
/// gets a wider tolerance, and counts as rough.
inline constexpr std::size_t huge_body = 500'000;

/// The area that each body has before remeshing. Fluxes through a membrane scale with it, so a
/// smooth body must keep it. A rough one owes some of it to noise, which is to be smoothed away.
class BodyAreas {
public:
    /// Precondition: the creases are marked.
    BodyAreas(const Surface& surface, const analysis::Scales& scales);

    /// How far each body's area is off on a surface of the same pieces, as a multiple of what it is
    /// allowed. A loss is negative. Zero for a rough body.
    std::map<analysis::BodyId, double> errors(const Surface& surface,
                                              const analysis::Scales& scales) const;

    double triangles(const analysis::BodyId& id) const { return bodies_.at(id).triangles; }

private:
    struct Body {
        double area = 0;
        double triangles = 0;
        bool is_huge = false;

        /// The area that is gained where triangles do not face the mean of their corners' normals.
        double tilt = 0;

        /// The integrals of the squared mean curvature, and of half its squared step along an edge.
        /// For pure noise they are equal.
        double bending = 0;
        double flicker = 0;
    };

    std::map<analysis::BodyId, Body> bodies_;
};

}  // namespace tomomesh::condition
