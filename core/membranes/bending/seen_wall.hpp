#pragma once

#include "tomomesh/membranes/sampling/mid_surface.hpp"

namespace tomomesh::membranes {

/// The sums over a wall by which its shape is judged.
struct WallMoments {
    /// A wall surrounds a space only if its `opening` is below this, just under that of half a
    /// sphere.
    static constexpr double widest_opening = 0.45;

    double area = 0;
    Vec3 position{};  // summed over the area, as are the next two
    Vec3 normal{};
    double flux = 0;  // of the position, out through the wall

    void add(const MidSample& site) {
        *this += {site.area, site.area * site.position, site.area * site.normal,
                  site.area * dot(site.position, site.normal)};
    }
    WallMoments& operator+=(const WallMoments& other) {
        return *this = {area + other.area, position + other.position, normal + other.normal,
                        flux + other.flux};
    }

    Vec3 centre() const { return position / area; }

    /// How far the wall stands off from its centre, on average: the radius of a whole sphere, half
    /// the width of a slit, and negative if the wall bulges inwards.
    double radius() const { return (flux - dot(centre(), normal)) / area; }

    /// How far a site's plane stands off from the centre, in radii.
    double stand_off(const MidSample& site) const {
        return dot(site.position - centre(), site.normal) / radius();
    }

    /// 0 for a ring or two facing arcs, 0.5 for half a sphere, and 1 for a flat sheet.
    double opening() const { return norm(normal) / area; }

    bool surrounds_something() const {
        return radius() > site_spacing / 2 && opening() < widest_opening;
    }
};

/// Where the missing wedge has taken a junction, the wall between two pressed bodies seems to run
/// on into the outer wall of the neighbour. Sites on that outer wall are recognised by their
/// `stand_off`, which is below this share of a true site's.
inline constexpr double least_stand_off = 0.7;

/// What was seen of one body's wall. The normals point out of the body.
struct SeenWall {
    std::vector<MidSample> sites;
    PointIndex index;                  // of the sites
    PointIndex rims;                   // of the sites on a rim
    std::vector<MidSample> landmarks;  // sites off the rims, in the order of `spread_out`
    WallMoments moments;
    Box bounds;

    /// Precondition: some site has an area.
    explicit SeenWall(std::vector<MidSample> all);

    const MidSample& nearest(const Vec3& p) const {
        return sites[*index.nearest(p, Box::infinity)];
    }
};

/// Farthest point sampling: up to `most` of the points, each the farthest from those chosen before.
/// If there are weights, each distance is multiplied by the weight of its point.
std::vector<MidSample> spread_out(const std::vector<MidSample>& points, std::size_t most,
                                  const std::vector<double>& weights = {});

/// The value below which this share of the values lie. Precondition: there are values.
double quantile(std::vector<double> values, double share);

}  // namespace tomomesh::membranes
