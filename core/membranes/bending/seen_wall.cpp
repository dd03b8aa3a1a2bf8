#include "tomomesh/membranes/bending/seen_wall.hpp"

#include "tomomesh/membranes/bending/spline.hpp"

namespace tomomesh::membranes {

SeenWall::SeenWall(std::vector<MidSample> all) : sites(std::move(all)), index(positions_of(sites)) {
    std::vector<Vec3> on_rim;
    std::vector<MidSample> inner;
    for (const MidSample& site : sites) {
        moments.add(site);
        bounds.add(site.position);
        if (site.is_rim()) {
            on_rim.push_back(site.position);
        } else {
            inner.push_back(site);
        }
    }
    rims = PointIndex(std::move(on_rim));
    landmarks = spread_out(inner, Spline::most_sites);
}

std::vector<MidSample> spread_out(const std::vector<MidSample>& points, std::size_t most,
                                  const std::vector<double>& weights) {
    // Sites are averaged with their neighbours, so nearer ones would only repeat each other.
    const double least_apart = 2 * site_spacing;
    const std::vector<Vec3> positions = positions_of(points);
    std::vector<MidSample> chosen;
    std::vector<double> squares(points.size(), Box::infinity);  // of the distance to the chosen
    for (std::size_t next = 0; next < points.size() && chosen.size() < most;) {
        chosen.push_back(points[next]);
        double best = 0;
        next = points.size();
        for (std::size_t i = 0; i < points.size(); ++i) {
            squares[i] = std::min(squares[i], squared_norm(positions[i] - chosen.back().position));
            const double score = squares[i] * (weights.empty() ? 1 : weights[i] * weights[i]);
            if (score <= best || squares[i] < least_apart * least_apart) continue;
            best = score;
            next = i;
        }
    }
    return chosen;
}

double quantile(std::vector<double> values, double share) {
    const auto rank = std::lround(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, values.begin() + rank);
    return values[static_cast<std::size_t>(rank)];
}

}  // namespace tomomesh::membranes
