#pragma once

#include <memory>

#include "tomomesh/geometry/search/crossings.hpp"

namespace tomomesh {

/// Triangles cut along their intersections, in exact arithmetic, so that any two pieces meet only
/// in shared corners and edges, or are the same triangle. Each triangle is replaced by the
/// constrained Delaunay triangulation of its cuts.
class Arrangement {
public:
    /// Preconditions: no two used points are equal, no triangle is degenerate, and `pairs` are the
    /// `crossing_pairs`.
    /// @throws Cancelled.
    Arrangement(std::vector<Vec3> points, const std::vector<TriangleIndices>& triangles,
                const std::vector<IndexPair>& pairs, const Progress& progress);
    ~Arrangement();

    /// The given points, followed by the intersection points. The intersection points are rounded
    /// to doubles, which may make pieces cross again.
    const std::vector<Vec3>& points() const { return points_; }

    /// The pieces, in the order of their source triangles. Each piece is wound like its source.
    const std::vector<TriangleIndices>& pieces() const { return pieces_; }
    const std::vector<std::uint32_t>& sources() const { return sources_; }

    /// Evaluates `turns_before` of predicates.hpp on the exact, unrounded positions of the points
    /// with these numbers, given in the order p, q, a, b, c.
    bool turns_before(const std::array<std::uint32_t, 5>& points) const;

private:
    class Exact;

    std::vector<Vec3> points_;
    std::vector<TriangleIndices> pieces_;
    std::vector<std::uint32_t> sources_;
    std::unique_ptr<Exact> exact_;
};

}  // namespace tomomesh
