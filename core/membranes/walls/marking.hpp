#pragma once

#include "tomomesh/geometry/polytope.hpp"
#include "tomomesh/membranes/sampling/mid_surface.hpp"

namespace tomomesh::membranes {

/// A mean over a wall needs only one in this many of its triangles.
inline constexpr int triangles_per_probe = 16;

/// What is known of a triangle of the walls.
struct Provenance {
    enum Kind {
        other,   // a solid's own wall, or a cap on the image's side
        seen,    // it lies on a membrane, or in a pinhole
        bridge,  // it carries a membrane on across a gap
        end,     // it closes a missing top, bottom or side
    };

    Kind kind = other;
    RegionId membrane = outside;

    friend auto operator<=>(const Provenance&, const Provenance&) = default;
};

/// Walls whose markers stand for provenances. Caps keep their negative markers.
struct MarkedWalls {
    TriangleList list{};
    std::vector<Provenance> provenances{{}};  // by marker

    const Provenance& provenance(const Wall& wall) const {
        return provenances[static_cast<std::size_t>(std::max(wall.marker, unmarked))];
    }

    /// Gives the wall the marker for a provenance, which is added if it is new.
    void mark(Wall& wall, const Provenance& provenance);
};

/// The provenance of each triangle, by its index. A triangle is seen if it lies along the nearest
/// sample of the mid-surface. A majority filter smooths the borders, and no piece is tiny.
/// `beam` is a unit vector, or zero if there is no missing wedge.
/// Precondition: no index is free, and only caps have a marker.
std::vector<Provenance> find_provenance(const Surface& walls, const MidSurface& mid,
                                        const Polytope& box, const Vec3& beam,
                                        const std::function<bool(const Wall&)>& bounds_solid);

}  // namespace tomomesh::membranes
