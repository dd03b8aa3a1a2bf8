#pragma once

#include <span>

#include "tomomesh/membranes/sampling/mid_surface.hpp"

namespace tomomesh::membranes {

/// The share of all directions from a point that a piece of wall fills; negative from its front.
inline double solid_angle_share(const Vec3& position, const Vec3& vector_area, const Vec3& from) {
    const Vec3 d = position - from;
    const double r = std::max(norm(d), site_spacing);  // bounds the value close to a site
    return dot(d, vector_area) / (4 * std::numbers::pi * r * r * r);
}

/// How far a wall winds round a point: 1 within a closed wall, 0 outside, and a half across an
/// opening. Distant sites are summed in clusters (Barill et al. 2018).
class WindingNumber {
public:
    WindingNumber() = default;
    explicit WindingNumber(const std::vector<MidSample>& sites);

    double operator()(const Vec3& p) const;

private:
    /// The clusters are stored in depth-first order.
    struct Cluster {
        Vec3 centre{};
        Vec3 vector_area{};
        double radius = 0;
        std::size_t end = 0;  // the index of the first cluster that is not within this one
    };

    void add_clusters(std::span<const MidSample*> sites);

    std::vector<Cluster> clusters_;
};

}  // namespace tomomesh::membranes
