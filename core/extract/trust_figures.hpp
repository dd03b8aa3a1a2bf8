#pragma once

#include <map>

#include "tomomesh/model/legend.hpp"
#include "tomomesh/model/report.hpp"

// How far each compartment can be trusted, as figures of a report. All are shares, so they still
// hold after the scene is scaled.

namespace tomomesh::extract {

struct TrustShares {
    double seen = 0;   // of the wall
    double below = 0;  // by which the true volume may be less, or more
    double above = 0;
};

void add_trust_figures(RegionId region, const TrustShares& shares, Report& report);

bool is_trust_figure(const std::string& key);

/// The shares of those of the legend's regions for which a report has them all.
std::map<RegionId, TrustShares> trust_in(const Report& report, const Legend& legend);

}  // namespace tomomesh::extract
