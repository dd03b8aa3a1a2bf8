#include "tomomesh/membranes/sampling/beam.hpp"

namespace tomomesh::membranes {

std::vector<Vec3> all_directions(int count) {
    std::vector<Vec3> directions;
    for (int i = 0; i < count; ++i) {
        const double z = (2.0 * i + 1) / count - 1;
        const double turn = 2 * std::numbers::pi * std::numbers::phi * i;
        const double r = std::sqrt(1 - z * z);
        directions.push_back({r * std::cos(turn), r * std::sin(turn), z});
    }
    return directions;
}

std::optional<Vec3> find_beam(const std::vector<MidSample>& sites, const Vec3& likely) {
    const std::size_t stride = sites.size() / 4000 + 1;  // a mean needs no more
    // The eighth power of the cosine counts the normals that lie within about 30 degrees of the
    // direction. Its mean is a ninth if the normals point every way, so the result is then 1.
    const auto facing = [&](const Vec3& direction) {
        double sum = 0;
        double area = 0;
        for (std::size_t i = 0; i < sites.size(); i += stride) {
            const double square = std::pow(dot(sites[i].normal, direction), 2);
            sum += sites[i].area * square * square * square * square;
            area += sites[i].area;
        }
        return 9 * sum / area;
    };
    const auto score = [&](const Vec3& d) {
        return facing(d) + 0.01 * (1 - std::abs(dot(d, likely)));
    };
    std::vector<Vec3> directions = all_directions(1000);
    directions.push_back(likely);
    std::vector<double> scores(directions.size());
    parallel_for(directions.size(), [&](std::size_t i) { scores[i] = score(directions[i]); });
    const Vec3 best =
        directions[static_cast<std::size_t>(std::ranges::min_element(scores) - scores.begin())];
    // After a tilt series of 60 degrees to either side, `facing` is under a third along the beam.
    if (!(facing(best) < 1.0 / 3)) return {};
    return best;
}

}  // namespace tomomesh::membranes
