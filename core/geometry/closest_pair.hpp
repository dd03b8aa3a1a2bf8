#pragma once

#include <optional>

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh {

/// The nearest points of two triangles, if they are less than `reach` apart.
/// Precondition: the triangles do not cross.
std::optional<std::array<Vec3, 2>> closest_pair_within(const TrianglePoints& a,
                                                       const TrianglePoints& b, double reach);

/// The distance between two triangles, or `reach` if that is less.
inline double distance_within(const TrianglePoints& a, const TrianglePoints& b, double reach) {
    const auto pair = closest_pair_within(a, b, reach);
    return pair ? distance((*pair)[0], (*pair)[1]) : reach;
}

}  // namespace tomomesh
