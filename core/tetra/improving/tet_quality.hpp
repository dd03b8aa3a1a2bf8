#pragma once

#include "tomomesh/geometry/shapes.hpp"

namespace tomomesh::tetra {

/// The quality given to a tetrahedron that exceeds its volume limit. It is so low that any split is
/// a gain.
inline constexpr double too_large = -1;

/// The quality is capped at sqrt(needle_weight) * 6 V / l^3, for volume V and root mean square edge
/// l. The cap is 1.7 for a regular tetrahedron, so it lowers only the quality of needles. A longer
/// needle than this weight allows at 30 degrees would have angles under 15 once it is refined.
inline constexpr int needle_weight = 6;

/// The smallest sine of the dihedral angles, which is low for both flat and sharp angles. It is
/// 0.94 for a regular tetrahedron, and at most zero for an inverted one. A needle gets a low
/// quality too, although its dihedral angles may all be fine. A tetrahedron above `max_volume` gets
/// `too_large`.
inline double tet_quality(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d,
                          double max_volume, double weight = needle_weight) {
    const Vec3 ab = b - a;
    const Vec3 ac = c - a;
    const Vec3 ad = d - a;
    const Vec3 without_d = cross(ab, ac);
    const double six_volume = dot(without_d, ad);
    if (six_volume > 6 * max_volume) return too_large;
    const Vec3 without_b = cross(ac, ad);
    const Vec3 without_c = cross(ad, ab);
    const double fa = squared_norm(without_b + without_c + without_d);
    const double fb = squared_norm(without_b);
    const double fc = squared_norm(without_c);
    const double fd = squared_norm(without_d);
    const std::array lengths{squared_norm(ab),    squared_norm(ac),    squared_norm(ad),
                             squared_norm(c - b), squared_norm(d - b), squared_norm(d - c)};
    // The sine of the dihedral angle at an edge is six times the volume times the edge's length,
    // over the product of the doubled areas of the edge's two faces.
    const double least = std::min(std::min(std::min(lengths[0] * fa * fb, lengths[1] * fa * fc),
                                           std::min(lengths[2] * fa * fd, lengths[3] * fb * fc)),
                                  std::min(lengths[4] * fb * fd, lengths[5] * fc * fd));
    const double all = (fa * fb) * (fc * fd);
    if (!(all > 0)) return 0;
    const double mean =
        (lengths[0] + lengths[1] + lengths[2] + lengths[3] + lengths[4] + lengths[5]) / 6;
    return six_volume * std::sqrt(std::min(least / all, weight / (mean * mean * mean)));
}

inline double tet_quality(const TetPoints& p, double max_volume) {
    return tet_quality(p[0], p[1], p[2], p[3], max_volume);
}

/// The quality with no regard to needles or size.
inline double least_dihedral_sine(const TetPoints& p) {
    return tet_quality(p[0], p[1], p[2], p[3], Box::infinity, Box::infinity);
}

}  // namespace tomomesh::tetra
