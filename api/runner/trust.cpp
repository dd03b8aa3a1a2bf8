#include "tomomesh/runner/trust.hpp"

#include <nlohmann/json.hpp>

#include "tomomesh/extract/trust_figures.hpp"
#include "tomomesh/model/centres.hpp"

namespace tomomesh::runner {

std::map<RegionId, RegionTrust> trust_of(const Project& project) {
    const operations::Step* step = last_extraction(project);
    const auto entry =
        std::ranges::find(project.history, step, [](const Entry& e) { return &e.step; });
    if (entry == project.history.end()) return {};
    const auto shares = extract::trust_in(entry->report, project.scene->legend);
    if (shares.empty()) return {};
    std::map<RegionId, RegionTrust> trust;
    for (const auto& [region, mass] : region_masses(project.scene->surface)) {
        if (!shares.contains(region)) continue;
        const auto& [seen, below, above] = shares.at(region);
        trust[region] = {seen, {(1 - below) * mass.volume, (1 + above) * mass.volume}, mass.centre};
    }
    return trust;
}

void add_trust(const Project& project, measure::Table& table) {
    const std::map<RegionId, RegionTrust> trust = trust_of(project);
    if (trust.empty()) return;
    table.columns.insert(table.columns.end(), {{"seen_share"},
                                               {"least_volume", 3},
                                               {"most_volume", 3},
                                               {"centre_x", 1},
                                               {"centre_y", 1},
                                               {"centre_z", 1}});
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        const auto found =
            trust.find(static_cast<RegionId>(std::get<double>(table.at(row, "number"))));
        if (found != trust.end() && table.at(row, "kind") == measure::Table::Cell("region")) {
            const auto& [seen, range, centre] = found->second;
            for (const double value : {seen, range[0], range[1], centre.x, centre.y, centre.z})
                table.rows[row].emplace_back(value);
        }
        table.rows[row].resize(table.columns.size());
    }
}

void add_trust(const Project& project, Json& summary) {
    const std::map<RegionId, RegionTrust> trust = trust_of(project);
    for (Json& row : summary["regions"]) {
        const auto found = trust.find(row["number"].get<RegionId>());
        if (found == trust.end()) continue;
        const auto& [seen, range, centre] = found->second;
        row.update({{"seen_share", seen},
                    {"volume_range", range},
                    {"centre", {centre.x, centre.y, centre.z}}});
    }
}

}  // namespace tomomesh::runner
