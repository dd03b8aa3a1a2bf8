#pragma once

#include <span>
#include <vector>

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh {

/// A triangle with the indices of its corners, which tell what it shares with its neighbours.
struct Facet {
    TriangleIndices ids;
    TrianglePoints points;

    bool has(std::uint32_t id) const { return ids[0] == id || ids[1] == id || ids[2] == id; }
};

/// If the sine of a triangle's smallest angle is below this, its normal is unreliable.
inline constexpr double sliver_sine = 0.03;

/// Two triangles form a fold if the angle between them is below 30 degrees, whose cosine this is.
inline constexpr double fold_cosine = 0.866;

/// The cosine of the angle between two triangles at their shared edge; -1 if they share none.
inline double wedge_cosine(const Facet& a, const Facet& b) {
    for (std::size_t i = 0; i < 3; ++i) {
        const std::size_t j = (i + 1) % 3;
        if (!b.has(a.ids[i]) || !b.has(a.ids[j])) continue;
        std::size_t apex = 0;
        while (apex < 2 && (b.ids[apex] == a.ids[i] || b.ids[apex] == a.ids[j])) ++apex;
        const Vec3 edge = a.points[j] - a.points[i];
        return dot(normalized(cross(edge, a.points[(i + 2) % 3] - a.points[i])),
                   normalized(cross(edge, b.points[apex] - a.points[i])));
    }
    return -1;
}

/// A floating-point filter for `triangles_cross` that looks for a separating plane. It tries four
/// planes for each triangle: the triangle's own plane, and the three sides of the right prism over
/// it. Nearly every neighbour lies beyond one of these planes. Showing that takes only a few
/// products, even for coplanar triangles, on which the exact predicates are slowest. Four triangles
/// are tested at once in single precision, so they should lie close together.
class Prisms {
public:
    static constexpr std::size_t width = 4;
    using Lanes = float __attribute__((vector_size(4 * width)));

    /// Sets the base triangles. They are not copied, and must not change while `close_to` is in
    /// use.
    void assign(std::span<const Facet> bases);

    /// Returns the indices of those among the first `count` base triangles that are not
    /// `certainly_separated` from `other`. The list is valid until the next call.
    std::span<const std::size_t> close_to(const Facet& other, std::size_t count);

private:
    using Mask = int __attribute__((vector_size(4 * width)));
    using Ids = std::uint32_t __attribute__((vector_size(4 * width)));
    struct Probe;

    struct Pack {
        /// Packs the first four triangles, and repeats the last triangle if there are fewer.
        Pack(std::span<const Facet> bases, const Vec3& origin);

        /// A lane is true if a plane separates its triangle from `other`. Either `other` lies
        /// beyond a side of the prism, apart from corners shared with that side; or `other` shares
        /// no edge, and its unshared corners all lie above or all below the triangle.
        Mask excludes(const Probe& other) const;

        std::array<std::array<Lanes, 3>, 4> normals;  // of the three sides, and of the triangle
        std::array<Lanes, 5> offsets;                 // the last two for above and below
        std::array<Ids, 3> ids;
    };

    std::span<const Facet> bases_;
    std::vector<Pack> packs_;
    std::vector<std::size_t> close_;
};

/// If this returns true, the triangles meet at most in their shared corners or edge, and the angle
/// at a shared edge is at least 90 degrees.
bool certainly_separated(const Facet& a, const Facet& b);

}  // namespace tomomesh
