#include "tomomesh/model/centres.hpp"

namespace tomomesh {

std::map<RegionId, RegionMass> region_masses(const Surface& surface) {
    const Vec3 apex = surface.bounds().centre();
    std::map<RegionId, RegionMass> masses;
    for (const Triangle t : surface.all<3>()) {
        const auto [a, b, c] = surface.points(t);
        const TetPoints cone{apex, a, b, c};
        const Wall& wall = surface.wall(t);
        for (const auto& [region, sign] : {std::pair{wall.back, 1}, {wall.front, -1}}) {
            if (region == outside) continue;
            RegionMass& mass = masses[region];
            mass.volume += sign * signed_volume(cone);
            mass.centre += sign * signed_volume(cone) * centroid(cone);
        }
    }
    std::erase_if(masses, [](const auto& row) { return !(row.second.volume > 0); });
    for (auto& [region, mass] : masses) mass.centre = mass.centre / mass.volume;
    return masses;
}

}  // namespace tomomesh
