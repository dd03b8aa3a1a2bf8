#pragma once

#include "tomomesh/membranes/sampling/mid_surface.hpp"

namespace tomomesh::membranes {

/// A point that is to lie this far inside a wall.
struct InnerPoint {
    Vec3 position{};
    double depth = 0;
};

/// The function with the least bending that is zero at some sites and rises along their normals:
/// a triharmonic Hermite spline (Duchon 1977; Huang, Carr and Ju 2019), smoothed for the noise of
/// the sites. A quadric bends next to nothing, so arcs of an ellipsoid give the whole ellipsoid.
/// The value is negative inside, and about the distance from the wall near the sites.
class Spline {
public:
    /// The time to fit grows with the cube of the sites. This many take a twentieth of a second.
    static constexpr std::size_t most_sites = 160;

    /// The roughness of a wall is its standard deviation from a quadric, over a distance of the
    /// wall's own size. Real mitochondria have about this much.
    static constexpr double usual_roughness = 0.2;

    /// Precondition: there is a site, and no two coincide.
    Spline(const std::vector<MidSample>& sites, const std::vector<InnerPoint>& inner,
           double roughness);

    /// The fit with the roughness under which the sites are most likely.
    static Spline most_likely(const std::vector<MidSample>& sites,
                              const std::vector<InnerPoint>& inner);

    double operator()(const Vec3& p) const;
    Vec3 gradient(const Vec3& p) const;
    double roughness() const { return roughness_; }

private:
    Vec3 scaled(const Vec3& p) const { return (p - centre_) / size_; }

    double roughness_;
    Vec3 centre_;
    double size_ = 0;

    /// For each centre of the kernel: x, y, z, the weight of its value, and of its three slopes.
    std::array<std::vector<double>, 7> terms_;
    std::array<double, 10> quadric_{};
    double log_likelihood_ = 0;
};

}  // namespace tomomesh::membranes
