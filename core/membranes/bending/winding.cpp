#include "tomomesh/membranes/bending/winding.hpp"

#include "tomomesh/membranes/bending/seen_wall.hpp"

namespace tomomesh::membranes {

WindingNumber::WindingNumber(const std::vector<MidSample>& sites) {
    std::vector<const MidSample*> with_area;
    for (const MidSample& site : sites) {
        if (site.area > 0) with_area.push_back(&site);
    }
    if (!with_area.empty()) add_clusters(with_area);
}

void WindingNumber::add_clusters(std::span<const MidSample*> sites) {
    WallMoments sums;
    Box box;
    for (const MidSample* site : sites) {
        sums.add(*site);
        box.add(site->position);
    }
    const std::size_t own = clusters_.size();
    clusters_.push_back({sums.centre(), sums.normal, box.diagonal() / 2});
    if (sites.size() > 1) {
        const std::size_t axis =
            std::ranges::max({0U, 1U, 2U}, {}, [&](auto a) { return box.size()[a]; });
        const std::size_t half = sites.size() / 2;
        std::ranges::nth_element(sites, sites.subspan(half).begin(), {},
                                 [&](const MidSample* site) { return site->position[axis]; });
        add_clusters(sites.first(half));
        add_clusters(sites.subspan(half));
    }
    clusters_[own].end = clusters_.size();
}

double WindingNumber::operator()(const Vec3& p) const {
    double sum = 0;
    for (std::size_t i = 0; i < clusters_.size();) {
        const Cluster& cluster = clusters_[i];
        // From three radii away, a cluster's error is a few hundredths.
        const bool is_far = squared_norm(cluster.centre - p) >= std::pow(3 * cluster.radius, 2);
        if (is_far) sum += solid_angle_share(cluster.centre, cluster.vector_area, p);
        i = is_far ? cluster.end : i + 1;
    }
    return sum;
}

}  // namespace tomomesh::membranes
