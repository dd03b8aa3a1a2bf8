#pragma once

#include <map>

#include "tomomesh/model/legend.hpp"
#include "tomomesh/model/report.hpp"

// How far each compartment can be trusted, as figures of a report. All figures are ratios, so they
// still hold after the scene is scaled.

namespace tomomesh::extract {

struct TrustShares {
    double seen = 0;   // the share of the compartment's wall that is seen
    double below = 0;  // the share by which the true volume may be smaller
    double above = 0;  // the share by which the true volume may be larger
};

void add_trust_figures(RegionId region, const TrustShares& shares, Report& report);

bool is_trust_figure(const std::string& key);

/// Reads the shares back from a report, for each region of the legend that has all three figures.
std::map<RegionId, TrustShares> trust_in(const Report& report, const Legend& legend);

}  // namespace tomomesh::extract
