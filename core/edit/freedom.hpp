#pragma once

#include "tomomesh/edit/guard.hpp"

namespace tomomesh::edit {

/// A vertex's degrees of freedom: an orthonormal basis of the directions in which it may move.
struct Freedom {
    std::array<Vec3, 3> axes{};
    std::size_t count = 0;

    /// The projection of a step onto the allowed directions.
    Vec3 allowed(const Vec3& step) const {
        Vec3 part;
        for (std::size_t i = 0; i < count; ++i) part += dot(step, axes[i]) * axes[i];
        return part;
    }
};

inline constexpr Freedom full_freedom{{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}, 3};

/// The directions in which a vertex can slide along its patch or curve. A corner or a frozen vertex
/// has none.
Freedom sliding_freedom(const Guard& guard, Vertex v);

/// All directions that keep the planar patches at a vertex planar. Only the tolerance limits the
/// move otherwise.
Freedom widest_freedom(const Surface& surface, Vertex v);

}  // namespace tomomesh::edit
