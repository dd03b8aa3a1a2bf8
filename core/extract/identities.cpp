#include "tomomesh/extract/identities.hpp"

#include <fmt/core.h>

#include <set>

#include "tomomesh/geometry/search/point_index.hpp"
#include "tomomesh/model/centres.hpp"

namespace tomomesh::extract {
namespace {

/// A compartment matches an earlier region if their change is under this limit. The change is the
/// shift of the centre, divided by the cube root of the volume, plus the absolute logarithm of the
/// ratio of volumes.
constexpr double most_change = 1;

/// Maps each compartment to its earlier region, if it has one. The pairs that changed least are
/// matched first.
std::map<RegionId, RegionId> match_compartments(const Scene& before,
                                                const membranes::Closing& closing) {
    std::vector<std::pair<RegionId, double>> volumes;
    std::vector<Vec3> centres;
    for (const auto& [id, mass] : region_masses(before.surface)) {
        const auto region = before.legend.regions.find(id);
        if (id <= closing.highest_label || region == before.legend.regions.end() ||
            !region->second.keeps_number)
            continue;
        volumes.emplace_back(id, mass.volume);
        centres.push_back(mass.centre);
    }
    const PointIndex index(centres);
    std::set<std::tuple<double, RegionId, RegionId>> pairs;
    for (const auto& row : closing.trust) {
        const membranes::Trust& now = row.second;
        const double size = std::cbrt(now.volume);
        index.for_each_near(now.centre, most_change * size, [&](std::uint32_t i) {
            const double change = distance(centres[i], now.centre) / size +
                                  std::abs(std::log(volumes[i].second / now.volume));
            if (row.first > closing.highest_label && change < most_change)
                pairs.emplace(change, row.first, volumes[i].first);
        });
    }
    std::map<RegionId, RegionId> earlier;
    std::set<RegionId> taken;
    for (const auto& [change, now, was] : pairs) {
        if (!earlier.contains(now) && taken.insert(was).second) earlier[now] = was;
    }
    return earlier;
}

/// The name without a suffix such as "_2".
std::string stem_of_lumen(const std::string& name) {
    return name.substr(0, name.rfind("_lumen")) + "_lumen";
}

}  // namespace

void keep_identities(const Scene& before, const std::vector<membranes::Seed>& seeds,
                     membranes::Closing& closing) {
    const std::map<RegionId, RegionId> earlier = match_compartments(before, closing);
    std::set<std::string> given;
    for (const membranes::Seed& seed : seeds) given.insert(seed.name);
    std::set<std::string> taken = given;
    RegionId last = closing.highest_label;
    for (const auto& [id, region] : before.legend.regions) {
        if (region.keeps_number) last = std::max(last, id);
    }
    for (const auto& [now, was] : earlier) {
        if (!given.contains(closing.walls.regions.at(now).name))
            taken.insert(before.legend.regions.at(was).name);
    }
    std::map<RegionId, RegionId> numbers{{outside, outside}};
    std::map<RegionId, Region> regions;
    for (auto [id, region] : closing.walls.regions) {
        const std::string own = region.name;
        numbers[id] =
            id <= closing.highest_label ? id : (earlier.contains(id) ? earlier.at(id) : ++last);
        if (earlier.contains(id)) region = before.legend.regions.at(earlier.at(id));
        if (given.contains(own)) {
            region.name = own;
        } else if (id > closing.highest_label &&
                   (!earlier.contains(id) || given.contains(region.name))) {
            region.name = stem_of_lumen(own);
            for (int n = 2; taken.contains(region.name); ++n)
                region.name = fmt::format("{}_{}", stem_of_lumen(own), n);
            taken.insert(region.name);
        }
        regions[numbers[id]] = region;
    }
    closing.walls.regions = std::move(regions);
    for (Wall& wall : closing.walls.triangles.walls)
        wall = {numbers.at(wall.front), numbers.at(wall.back), wall.marker};
    for (const auto& [id, trust] : std::exchange(closing.trust, {}))
        closing.trust[numbers.at(id)] = trust;
}

}  // namespace tomomesh::extract
