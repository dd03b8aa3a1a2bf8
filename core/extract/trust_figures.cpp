#include "tomomesh/extract/trust_figures.hpp"

#include <algorithm>

namespace tomomesh::extract {
namespace {

/// Each key ends in the region's number.
constexpr std::array<std::pair<const char*, double TrustShares::*>, 3> trust_keys{
    {{"seen_share_", &TrustShares::seen},
     {"volume_below_", &TrustShares::below},
     {"volume_above_", &TrustShares::above}}};

}  // namespace

void add_trust_figures(RegionId region, const TrustShares& shares, Report& report) {
    for (const auto& [key, share] : trust_keys)
        report.figures.push_back({key + std::to_string(region), shares.*share});
}

bool is_trust_figure(const std::string& key) {
    return std::ranges::any_of(trust_keys,
                               [&](const auto& row) { return key.starts_with(row.first); });
}

std::map<RegionId, TrustShares> trust_in(const Report& report, const Legend& legend) {
    std::map<std::string, double> figures;
    for (const auto& [key, value] : report.figures) figures[key] = value;
    std::map<RegionId, TrustShares> all;
    for (const auto& [region, entry] : legend.regions) {
        TrustShares shares;
        std::size_t found = 0;
        for (const auto& [key, share] : trust_keys) {
            const auto figure = figures.find(key + std::to_string(region));
            if (figure == figures.end()) break;
            shares.*share = figure->second;
            ++found;
        }
        if (found == trust_keys.size()) all[region] = shares;
    }
    return all;
}

}  // namespace tomomesh::extract
