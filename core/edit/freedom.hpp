#pragma once

#include "tomomesh/edit/guard.hpp"

namespace tomomesh::edit {

/// A vertex's degrees of freedom: an orthonormal basis of the directions in which it may move.
struct Freedom {
    std::array<Vec3, 3> axes{};
    std::size_t count = 0;

    /// The projection of a step onto them.
    Vec3 allowed(const Vec3& step) const {
        Vec3 part;
        for (std::size_t i = 0; i < count; ++i) part += dot(step, axes[i]) * axes[i];
        return part;
    }
};

inline constexpr Freedom full_freedom{{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}, 3};

/// Along its patch or its curve. A corner has none, and nor has a frozen vertex.
Freedom sliding_freedom(const Guard& guard, Vertex v);

/// Every direction that keeps the plane patches at the vertex plane. The tolerance does the rest.
Freedom widest_freedom(const Surface& surface, Vertex v);

}  // namespace tomomesh::edit
